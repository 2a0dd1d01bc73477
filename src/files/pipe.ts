import type { Readable } from 'node:stream';

/** A pipe whose first bytes can be looked at, and then read again with the rest. */
export class Pipe {
  private readonly flow: AsyncIterator<Uint8Array>;
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private closed = false;

  constructor(private readonly stream: Readable) {
    this.flow = stream[Symbol.asyncIterator]();
  }

  /** At least the first `size` bytes, unless the pipe ends before. */
  async peek(size: number): Promise<Uint8Array> {
    while (this.heldBytes < size) {
      const chunk = await this.next();
      if (!chunk) break;
      this.held.push(chunk);
      this.heldBytes += chunk.length;
    }
    if (this.held.length !== 1) this.held = [Buffer.concat(this.held)];
    return this.held[0];
  }

  async *chunks(stop?: AbortSignal): AsyncGenerator<Uint8Array> {
    const close = (): void => this.close();
    stop?.addEventListener('abort', close);
    try {
      if (stop?.aborted) return;
      yield* this.held.splice(0);
      for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
    } finally {
      stop?.removeEventListener('abort', close);
      close();
    }
  }

  /** A read that is waiting finds the end. */
  close(): void {
    this.closed = true;
    this.stream.destroy();
  }

  private async next(): Promise<Uint8Array | undefined> {
    try {
      return this.closed ? undefined : (await this.flow.next()).value;
    } catch (error) {
      if (!this.closed) throw error;
    }
  }
}
