package bench;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.*;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource.NumberSequenceSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Emits the round's events from memory, and starts its clock. A source must have splits, so it borrows those of
 * Flink's number source, and never asks for one.
 */
final class RoundSource implements Source<Event, NumberSequenceSplit, Collection<NumberSequenceSplit>> {
  private final NumberSequenceSource splits = new NumberSequenceSource(0, 0);

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<Event, NumberSequenceSplit> createReader(SourceReaderContext context) {
    return new Reader();
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> createEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context) {
    return splits.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> restoreEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context, Collection<NumberSequenceSplit> checkpoint) {
    return splits.restoreEnumerator(context, checkpoint);
  }

  @Override
  public SimpleVersionedSerializer<NumberSequenceSplit> getSplitSerializer() {
    return splits.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<Collection<NumberSequenceSplit>> getEnumeratorCheckpointSerializer() {
    return splits.getEnumeratorCheckpointSerializer();
  }

  private static final class Reader implements SourceReader<Event, NumberSequenceSplit> {
    /** Small enough that the periodic watermark's timer, which runs between two polls, is on time. */
    private static final int EVENTS_PER_POLL = 64;

    private final Round round = Round.current;
    private int next;

    @Override
    public InputStatus pollNext(ReaderOutput<Event> output) {
      if (next == 0) {
        if (!round.ready.isDone()) {
          output.emitWatermark(new Watermark(1));
          return InputStatus.NOTHING_AVAILABLE;
        }
        round.startNanos = System.nanoTime();
      }
      int end = Math.min(round.count, next + EVENTS_PER_POLL);
      while (next < end) output.collect(round.events[next++]);
      return next < round.count ? InputStatus.MORE_AVAILABLE : InputStatus.END_OF_INPUT;
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return round.ready;
    }

    @Override
    public List<NumberSequenceSplit> snapshotState(long checkpointId) {
      return List.of();
    }

    @Override
    public void start() {}

    @Override
    public void addSplits(List<NumberSequenceSplit> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() {}
  }
}
