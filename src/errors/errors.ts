const KIND = /* @__PURE__ */ Symbol.for('rxflume.error');

/** The base of the library's errors. `instanceof` also knows those made by another copy of the package. */
export class FlumeError extends Error {
  /** Stays the same across releases, unlike the message. */
  readonly code: string;

  /** @internal */
  constructor(message: string, code: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, KIND, { value: (this.name = new.target.kind) });
  }

  /** @internal A class's own name does not survive minifiers. */
  static get kind(): string {
    return 'Error';
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (
      super[Symbol.hasInstance](value) ||
      (Object.hasOwn(this, 'kind') && (value as { [KIND]?: string } | undefined)?.[KIND] === this.kind)
    );
  }
}

/** A source that cannot be slowed outran its buffer. Code `ERR_MISSING_BACKPRESSURE`. */
export class MissingBackpressureError extends FlumeError {
  constructor(message = 'an item arrived without demand') {
    super(message, 'ERR_MISSING_BACKPRESSURE');
  }

  /** @internal */
  static override get kind(): string {
    return 'MissingBackpressureError';
  }
}

/** A stream ended without the item that was asked of it. Code `ERR_NO_SUCH_ELEMENT`. */
export class NoSuchElementError extends FlumeError {
  constructor(message = 'the source has no such item') {
    super(message, 'ERR_NO_SUCH_ELEMENT');
  }

  /** @internal */
  static override get kind(): string {
    return 'NoSuchElementError';
  }
}

/** A stream that should have one item had more. Code `ERR_TOO_MANY_ELEMENTS`. */
export class TooManyElementsError extends FlumeError {
  constructor(message = 'the source has more than one item') {
    super(message, 'ERR_TOO_MANY_ELEMENTS');
  }

  /** @internal */
  static override get kind(): string {
    return 'TooManyElementsError';
  }
}

/** A stream was silent for too long. Code `ERR_TIMEOUT`. */
export class TimeoutError extends FlumeError {
  constructor(message = 'the source did not signal in time') {
    super(message, 'ERR_TIMEOUT');
  }

  /** @internal */
  static override get kind(): string {
    return 'TimeoutError';
  }
}

/** A publisher, subscriber or generator broke the rules of the protocol. Code `ERR_PROTOCOL_VIOLATION`. */
export class ProtocolViolationError extends FlumeError {
  constructor(message = 'the Reactive Streams protocol was broken') {
    super(message, 'ERR_PROTOCOL_VIOLATION');
  }

  /** @internal */
  static override get kind(): string {
    return 'ProtocolViolationError';
  }
}
