// A plugin may keep state, because `opaque` hands it to the tool as it is.
const todos = {
  count: 0,
  check(line) {
    return line.includes('TODO') && `TODO number ${++this.count}`;
  },
};

export default ({ ci }) => ({ extends: './base.yaml', plugins: ci ? [todos] : [] });
