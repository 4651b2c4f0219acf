width: 100
extensions: [.js, .md]
