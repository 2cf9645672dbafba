import { invalidArgument } from '../errors/arguments.js';
import { combineErrors } from '../errors/delayed-errors.js';
import { BaseDisposable, type Disposable } from './disposable.js';

/** What a container can hold: anything with a `dispose` method. */
export type Resource = Pick<Disposable, 'dispose'>;

function checkResource(container: string, resource: Resource): void {
  if (typeof resource?.dispose !== 'function') throw invalidArgument(container, 'resource', 'a Disposable', resource);
}

/**
 * A set of resources that are disposed together. If some throw, the rest are still disposed, and then the error is
 * thrown: several as one `AggregateError`.
 *
 * @example
 * ```ts
 * import { CompositeDisposable, disposable } from 'rxflume';
 *
 * const all = new CompositeDisposable(disposable(() => console.log('first')));
 * all.dispose(); // first
 * all.add(disposable(() => console.log('late'))); // late
 * ```
 */
export class CompositeDisposable extends BaseDisposable {
  private readonly resources = new Set<Resource>();
  private disposed = false;

  constructor(...resources: Resource[]) {
    super();
    for (const resource of resources) this.add(resource);
  }

  get isDisposed(): boolean {
    return this.disposed;
  }

  get size(): number {
    return this.resources.size;
  }

  /** Adds a resource. If the container is disposed, disposes the resource and returns false. */
  add(resource: Resource): boolean {
    checkResource('CompositeDisposable', resource);
    if (this.disposed) {
      resource.dispose();
      return false;
    }
    this.resources.add(resource);
    return true;
  }

  /** Takes a resource out and disposes it. Returns whether it was held. */
  remove(resource: Resource): boolean {
    const held = this.delete(resource);
    if (held) resource.dispose();
    return held;
  }

  /** Takes a resource out without disposing it. Returns whether it was held. */
  delete(resource: Resource): boolean {
    return this.resources.delete(resource);
  }

  /** Disposes what is held, and stays open for more. */
  clear(): void {
    const resources = [...this.resources];
    const errors: unknown[] = [];
    this.resources.clear();
    for (const resource of resources) {
      try {
        resource.dispose();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw combineErrors('CompositeDisposable', errors);
  }

  dispose(): void {
    this.disposed = true;
    this.clear();
  }
}

/**
 * A slot for one resource at a time.
 *
 * @example
 * ```ts
 * import { disposable, SerialDisposable } from 'rxflume';
 *
 * const slot = new SerialDisposable(disposable(() => console.log('old')));
 * slot.set(disposable(() => console.log('new'))); // old
 * slot.dispose(); // new
 * ```
 */
export class SerialDisposable extends BaseDisposable {
  private current: Resource | undefined = undefined;
  private disposed = false;

  constructor(resource?: Resource) {
    super();
    this.replace(resource);
  }

  get isDisposed(): boolean {
    return this.disposed;
  }

  /** The resource that is held. */
  get(): Resource | undefined {
    return this.current;
  }

  /** Holds `next` and disposes the one before. If the slot is disposed, disposes `next` and returns false. */
  set(next: Resource | undefined): boolean {
    const previous = this.current;
    const held = this.replace(next);
    if (previous !== next) previous?.dispose();
    return held;
  }

  /** Like `set`, but leaves the one before alone. */
  replace(next: Resource | undefined): boolean {
    if (next !== undefined) checkResource('SerialDisposable', next);
    if (this.disposed) next?.dispose();
    else this.current = next;
    return !this.disposed;
  }

  dispose(): void {
    const current = this.current;
    this.disposed = true;
    this.current = undefined;
    current?.dispose();
  }
}
