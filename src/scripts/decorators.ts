// Decorators are run as tsc runs them with `experimentalDecorators`. A standard one, `(value, context) => …`, would get
// other arguments than it expects, and could do nothing without anyone noticing. So it is refused.

type Decorator = (target: object, key: unknown, descriptor: PropertyDescriptor) => unknown;

const CONTEXT_FIELDS = ['kind', 'name', 'static', 'private', 'access', 'metadata', 'addInitializer'];

export function asLegacyDecorator(decorator: Decorator): Decorator {
  return (target, key, descriptor) => {
    const refuse = (): never => {
      throw new Error(
        `the decorator of ${String(key)} is a standard one; only the kind of experimentalDecorators is supported`,
      );
    };
    // In place of its context it gets the member's name, so for this moment all strings notice what is asked of one.
    const traps = CONTEXT_FIELDS.filter((field) => !(field in String.prototype));
    for (const field of traps) Object.defineProperty(String.prototype, field, { get: refuse, configurable: true });
    try {
      const result = decorator(target, key, descriptor);
      // tsc's would do nothing with it, but Babel takes it for a descriptor. jiti adds decorators that give it back.
      if (result === target) return undefined;
      return typeof result === 'function' && result !== descriptor?.value ? refuse() : result;
    } finally {
      for (const field of traps) Reflect.deleteProperty(String.prototype, field);
    }
  };
}
