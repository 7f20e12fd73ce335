package io.github.modsys.drivers;

import java.util.List;

/** A turn that lets a driver replay a recording in which an earlier release sent other requests. */
public interface ReplayedCall {
  /**
   * Returns the requests that the recording holds for this call, or none if nothing is replayed.
   */
  List<byte[]> recordedRequests();
}
