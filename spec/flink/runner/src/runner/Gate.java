package runner;

import org.apache.flink.runtime.event.WatermarkEvent;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.StatusWatermarkValve;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/** One input of an operator. As on a cluster, its channels (several, for a union) meet in Flink's valve. */
final class Gate implements DataOutput<Object> {
  private final StatusWatermarkValve valve;
  private final Port input;

  Gate(int channels, Port input) {
    this.valve = new StatusWatermarkValve(channels);
    this.input = input;
  }

  Port channel(int index) {
    return element -> {
      if (element.isRecord()) emitRecord(element.asRecord());
      else if (element.isWatermark()) valve.inputWatermark(element.asWatermark(), index, this);
      else valve.inputWatermarkStatus(element.asWatermarkStatus(), index, this);
    };
  }

  @Override
  public void emitRecord(StreamRecord<Object> record) throws Exception {
    input.accept(record);
  }

  @Override
  public void emitWatermark(Watermark watermark) throws Exception {
    input.accept(watermark);
  }

  @Override
  public void emitWatermarkStatus(WatermarkStatus status) throws Exception {
    input.accept(status);
  }

  @Override
  public void emitLatencyMarker(LatencyMarker marker) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void emitRecordAttributes(RecordAttributes attributes) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void emitWatermark(WatermarkEvent event) {
    throw new UnsupportedOperationException();
  }
}
