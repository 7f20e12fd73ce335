package com.example.service;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Poller;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;

/** Serves a P211 over HTTP, with its health and its count as a metric. */
@SpringBootApplication
public class CounterService {
  /** Starts the service. */
  public static void main(String[] args) {
    SpringApplication.run(CounterService.class, args);
  }

  @Bean
  Bus bus(@Value("${counter.port}") String port) {
    return Bus.builder(port).openLazily(); // The service also starts without its adapter.
  }

  @Bean
  DecimalP211 counter(Bus bus) {
    return P211.on(bus, 240).withDecimals(2);
  }

  @Bean
  Device device(DecimalP211 counter) {
    return counter.asDevice();
  }

  @Bean
  Poller poller(Device device) {
    Poller poller = new Poller();
    poller.poll(device, Duration.ofSeconds(1));
    return poller;
  }

  @Bean
  HealthIndicator counterHealth(Poller poller, Device device) {
    return () -> (poller.isOnline(device) ? Health.up() : Health.down()).build();
  }

  @Bean
  MeterBinder counterMetrics(Poller poller, Device device) {
    return Gauge.builder("counter.metres", () -> metres(poller, device))::register;
  }

  /** Gives no number while the counter is offline, since the last one may be out of date. */
  private static double metres(Poller poller, Device device) {
    return poller
        .latest(device)
        .filter(reading -> reading.failure().isEmpty())
        .map(reading -> reading.number("count").doubleValue())
        .orElse(Double.NaN);
  }
}
