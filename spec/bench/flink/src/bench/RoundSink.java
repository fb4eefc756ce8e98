package bench;

import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/** Digests the results, and stops the round's clock after the last. */
final class RoundSink implements Sink<Result> {
  @Override
  public SinkWriter<Result> createWriter(WriterInitContext init) {
    var round = Round.current;
    return new SinkWriter<>() {
      @Override
      public void write(Result result, Context context) {
        round.digest(result.f0, result.f1, result.f2);
      }

      @Override
      public void writeWatermark(Watermark watermark) {
        round.ready.complete(null);
      }

      @Override
      public void flush(boolean endOfInput) {
        round.endNanos = System.nanoTime();
      }

      @Override
      public void close() {}
    };
  }
}
