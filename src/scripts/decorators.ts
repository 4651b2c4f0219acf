// Decorators are run as tsc runs them with `experimentalDecorators`. There, a function that the decorator of a member
// returns replaces nothing. Only a standard decorator means it to, so that one is refused rather than left without effect.

type Decorator = (target: object, key: unknown, descriptor: PropertyDescriptor) => unknown;

export function asLegacyDecorator(decorator: Decorator): Decorator {
  return (target, key, descriptor) => {
    const result = decorator(target, key, descriptor);
    // tsc would do nothing with the target, but Babel takes it for a descriptor. jiti adds decorators that give it back.
    if (result === target) return undefined;
    if (typeof result !== 'function' || result === descriptor?.value) return result;
    throw new Error(
      `the decorator of ${String(key)} is a standard one; only the kind of experimentalDecorators is supported`,
    );
  };
}
