package com.example.service;

import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Statistics;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211Status;
import java.math.BigDecimal;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
record CounterController(DecimalP211 counter, Device device, Poller poller) {
  @GetMapping("/reading")
  ResponseEntity<Reading> reading() {
    return ResponseEntity.of(poller.latest(device)); // Sends nothing on the line.
  }

  @GetMapping("/status")
  P211Status<BigDecimal> status() {
    return counter.status(); // Asks the counter now.
  }

  @GetMapping("/statistics")
  Map<String, Statistics> statistics() {
    return device.bus().statistics();
  }

  @ExceptionHandler
  ProblemDetail failed(ModSysException e) {
    return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_GATEWAY, e.getMessage());
  }
}
