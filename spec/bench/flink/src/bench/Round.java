package bench;

import java.util.concurrent.CompletableFuture;

/** One run of a job: its input, its clock and the digest of its results. The tasks, all in this JVM, share it. */
final class Round {
  static volatile Round current;

  final Event[] events;
  final int count;
  /** Completes when a watermark has gone from the source to the sink, which shows that start-up is over. */
  final CompletableFuture<Void> ready = new CompletableFuture<>();
  volatile long startNanos;
  volatile long endNanos;

  private int results;
  private int checksum;

  Round(Event[] events, int count) {
    this.events = events;
    this.count = count;
  }

  /** The arithmetic of contenders/digest.js. */
  void digest(int key, long time, long value) {
    int hash = (key + 1) * 0x2c1b3c6d;
    hash = ((hash ^ (hash >>> 15)) + (int) time) * 0x297a2d39;
    hash = ((hash ^ (hash >>> 15)) + (int) value) * 0x2c1b3c6d;
    checksum += hash ^ (hash >>> 15);
    results++;
  }

  String toJson() {
    double seconds = (endNanos - startNanos) / 1e9;
    return "{\"seconds\":%s,\"results\":%s,\"checksum\":%s}".formatted(seconds, results, checksum);
  }
}
