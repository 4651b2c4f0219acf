width: 100
extensions: [.js, .md]
plugins: [./trailing-space.js]
overrides:
  - { files: "**/*.test.js", width: 120 }
