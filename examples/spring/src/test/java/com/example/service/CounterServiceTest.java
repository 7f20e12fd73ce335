package com.example.service;

import static org.hamcrest.Matchers.containsString;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest
@AutoConfigureMockMvc
class CounterServiceTest {
  private static final Bench BENCH = new Bench();
  private static final P211Emulator FAKE = new P211Emulator(240);

  @Autowired private MockMvc web;
  @TestBean private Bus bus; // Spring takes it from the method of the same name.

  static Bus bus() {
    return Bus.over(BENCH.line(FAKE));
  }

  @Test
  void theServiceFollowsTheCounter() throws Exception {
    FAKE.setCount(1_250);
    BENCH.advance(Duration.ofSeconds(2)); // The poller runs in here.
    web.perform(get("/reading")).andExpect(jsonPath("$.values.count").value(12.5));
    web.perform(get("/status")).andExpect(jsonPath("$.relay1").value(true));
    web.perform(get("/statistics")).andExpect(jsonPath("$['p211@240'].timeouts").value(0));
    web.perform(get("/actuator/health")).andExpect(status().isOk());
    web.perform(get("/actuator/metrics/counter.metres"))
        .andExpect(jsonPath("$.measurements[0].value").value(12.5));

    FAKE.powerOff();
    BENCH.advance(Duration.ofSeconds(5));
    web.perform(get("/reading")).andExpect(jsonPath("$.error", containsString("did not answer")));
    web.perform(get("/status")).andExpect(status().isBadGateway());
    web.perform(get("/actuator/health")).andExpect(status().isServiceUnavailable());
    web.perform(get("/actuator/metrics/counter.metres"))
        .andExpect(jsonPath("$.measurements[0].value").value("NaN"));
  }
}
