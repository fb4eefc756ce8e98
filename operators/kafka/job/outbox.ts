import { sizeOf, type Outgoing } from '../client/driver.js';

/** A task stops reading when this much waits for its next commit. */
const FULL_BYTES = 4 * 1024 * 1024;

/** What a task has written since its last commit. */
export class Outbox {
  private messages: Outgoing[] = [];
  private bytes = 0;

  get empty(): boolean {
    return this.messages.length === 0;
  }

  get full(): boolean {
    return this.bytes >= FULL_BYTES;
  }

  add(message: Outgoing): void {
    this.messages.push(message);
    this.bytes += sizeOf(message);
  }

  take(): Outgoing[] {
    const { messages } = this;
    this.messages = [];
    this.bytes = 0;
    return messages;
  }
}
