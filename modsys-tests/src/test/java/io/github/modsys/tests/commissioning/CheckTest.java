package io.github.modsys.tests.commissioning;

import static io.github.modsys.check.Finding.Verdict.DIFFERS;
import static io.github.modsys.check.Finding.Verdict.HELD;
import static io.github.modsys.check.Finding.Verdict.NOT_TRIED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.Device;
import io.github.modsys.Frame;
import io.github.modsys.LineFormat;
import io.github.modsys.check.Check;
import io.github.modsys.check.CheckedDevice;
import io.github.modsys.check.Finding;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.ModSystemsEmulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check of P211s, C113s and their line. The other models' checks are tested beside them. */
class CheckTest {
  private static final Check.Owner YES = question -> Optional.of("yes");

  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line();
  private final Bus bus = Bus.over(line);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p211@240,count=1234                   | p211@240                  | 1234 |
          c113@7,value=1470                     | c113@7                    | 1470 |
          p211@240,count=1234,countbyte=11      | p211@240                  | 1234 | count byte
          p211@240,count=1234,countbyte=05      | p211@240                  | 1234 | count byte
          p211@9,count=1234,reference=0211      | p211@9,checkmodel=false   | 1234 | reference
          c113@77,value=1470,reference=0211     | c113@77,checkmodel=false  | 1470 | reference
          p211@240,count=1234,identity=ignored  | p211@240,checkmodel=false | 1234 | function 0x11
          p211@100,count=1234,identity=refused  | p211@100,checkmodel=false | 1234 | function 0x11
          c113@7,value=1470,identity=ignored    | c113@7,checkmodel=false   | 1470 | function 0x11
          p211@240,count=-56,parity=even        | p211@240,parity=even      | -56  | 9600 8O1
          c113@7,value=1470,parity=odd          | c113@7,parity=odd         | 1470 | 9600 8E1
          p211@5,count=1234,baud=1200           | p211@5,baud=1200          | 1234 | 9600 8O1
          p211@240,count=1234,baud=2400         | p211@240,baud=2400        | 1234 | 9600 8O1
          c113@7,value=-10                      | c113@7,signed=true        | -10  | no sign
          """)
  void plainCheckNamesTheDifferenceAndItsNameReadsTheRightValue(
      String emulated, String name, int value, String difference) {
    line.connect(EmulatorProvider.emulator(emulated));

    CheckedDevice found = only(Check.on(bus));
    line.clearTranscript();
    CheckedDevice named = only(Check.on(bus, emulated.split(",", 2)[0]));

    assertThat(line.transcript().requests()).allMatch(request -> request.matches(".. (03|11) .*"));
    for (CheckedDevice checked : List.of(found, named)) {
      assertThat(checked.spec()).contains(name);
      assertThat(assumptions(checked, DIFFERS))
          .hasSize(difference == null ? 0 : 1)
          .allMatch(assumption -> assumption.contains(difference));
    }
    bus.close();
    assertThat(Device.on(Bus.over(line), name).read().values().values().iterator().next())
        .hasToString(Integer.toString(value));
  }

  @Test
  void checkWithOnlyAPortFindsBothModelsAndChangesNeither() {
    P211Emulator counter = line.connect(new P211Emulator(65));
    C113Emulator tachometer = line.connect(new C113Emulator(7));
    counter.setCount(777);
    List<String> heard = new ArrayList<>();
    line.listen(entry -> heard.add(entry.sender() + " " + entry.text()));

    List<CheckedDevice> checked = Check.on(bus).run();

    assertThat(checked)
        .extracting(each -> each.spec().orElseThrow())
        .containsExactly("c113@7", "p211@65");
    assertThat(heard).isNotEmpty().noneMatch(frame -> frame.matches("\\S+ .. (10|16|7E) .*"));
    assertThat(List.of(counter.count(), counter.resets())).containsExactly(777L, 0L);
    assertThat(List.of(counter.preset1(), tachometer.preset())).containsOnly(1_000);
    assertThat(assumptions(checked.get(1), NOT_TRIED))
        .contains("it has mask write (function 0x16)");
    assertThat(finding(checked.get(1), "gives a ModSystems identity").frames())
        .extracting(Frame::hex)
        .contains("41 11 F1 EC");
    assertThat(bench.elapsed()).isLessThan(Duration.ofSeconds(70));
  }

  @Test
  void noTimeoutIsAllowedIfSomeRepliesMissThePresentOne() {
    line.connect(new P211Emulator(240));
    assertThat(only(Check.on(bus, "p211")).allowedTimeout()).contains(ofMillis(100));
    line.inject(Fault.lateReply(ofMillis(400)).atRate(0.05, 1));

    CheckedDevice checked = only(Check.on(bus, "p211"));

    assertThat(checked.spec()).isPresent();
    assertThat(checked.allowedTimeout()).isEmpty();
  }

  @Test
  void anEmptyLineGivesNoDeviceAndANamedOneNoName() {
    assertThat(Check.on(bus).run()).isEmpty();
    assertThat(bench.elapsed()).isLessThan(Duration.ofMinutes(5));

    CheckedDevice absent = only(Check.on(bus, "p211@3"));

    assertThat(absent.spec()).isEmpty();
    assertThat(absent.advice()).singleElement().asString().contains("A and B wires");
  }

  @Test
  void anotherModelAtTheAddressGetsNoNameButItsOwnIsTold() {
    line.connect(new C113Emulator(7));

    CheckedDevice checked = only(Check.on(bus, "p211@7"));

    assertThat(checked.spec()).isEmpty();
    assertThat(checked.advice()).singleElement().asString().contains("check it as c113@7");
  }

  @Test
  void twoCountersAtOneAddressGetNoName() {
    line.connect(new P211Emulator(240));
    line.connect(new P211Emulator(240)).ignoreFunction(0x11); // As if both were in unison.

    for (Check check : List.of(Check.on(bus), Check.on(bus, "p211"))) {
      CheckedDevice checked = only(check);
      assertThat(checked.spec()).isEmpty();
      assertThat(checked.id()).endsWith("@240");
      assertThat(checked.toString()).containsPattern("two devices (seem to share|at this) address");
    }
  }

  @Test
  void theExampleOfTheDocsReadsTheDevice() {
    line.connect(new P211Emulator(240));

    for (CheckedDevice device : Check.on(bus, "p211@240").run()) {
      System.out.println(device.findings() + " " + device.advice());
      device.spec().ifPresent(name -> System.out.println(Device.on(bus, name).read()));
    }

    // The check reads it 31 times, in two exchanges each.
    assertThat(bus.statistics().get("p211@240").exchanges()).isGreaterThan(62);
  }

  @Test
  void wrongNamesAreRefusedWithNothingSent() {
    assertThatThrownBy(() -> Check.on(bus, "p211", "p212")).hasMessageContaining("no driver");
    assertThatThrownBy(() -> Check.on(bus, "c113,digits=4")).hasMessageContaining("no option");
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void echoStrayBytesAndDamageAreMeasured() {
    line.connect(new P211Emulator(240));
    line.inject(Fault.echo());
    line.inject(Fault.strayZeroBefore());
    CheckedDevice floating = only(Check.on(bus, "p211@240"));
    line.heal();
    line.inject(Fault.flippedBit().atRate(0.1, 1));
    CheckedDevice noisy = only(Check.on(bus, "p211@240"));

    assertThat(finding(floating, "echo").detail()).startsWith("60 of 60 came back");
    assertThat(finding(floating, "stray").detail()).isEqualTo("60 around 60 requests, such as 00");
    assertThat(finding(floating, "first try").detail()).startsWith("60 exchanges, 0 retries");
    assertThat(floating.advice()).anyMatch(words -> words.contains("bias resistors"));
    assertThat(noisy.spec()).contains("p211@240");
    assertThat(assumptions(noisy, DIFFERS))
        .containsExactly("every exchange succeeds at its first try");
    assertThat(noisy.advice()).anyMatch(words -> words.contains("Terminate both ends"));
  }

  @Test
  void aFaultyLineLendsASoundDeviceNoOption() {
    for (int seed = 0; seed < 60; seed++) {
      VirtualLine faulty = new Bench().line(new P211Emulator(240), new C113Emulator(7));
      for (Fault fault :
          List.of(
              Fault.lostReply(), Fault.flippedBit(), Fault.lateReply(ofMillis(1), ofMillis(900)))) {
        faulty.inject(fault.atRate(0.04, seed));
      }
      for (CheckedDevice checked : Check.on(Bus.over(faulty), "p211@240", "c113@7").run()) {
        assertThat(checked.spec().orElse(checked.id())).as("seed %s", seed).isEqualTo(checked.id());
        assertThat(checked.spec().isPresent())
            .as("%s", checked)
            .isEqualTo(checked.portSettings().isEmpty());
      }
    }
  }

  @Test
  void aLineThatNeverFallsSilentEndsTheSearchEarly() {
    line.inject(Fault.endlessBytes());

    CheckedDevice checked = only(Check.on(bus));

    assertThat(checked.spec()).isEmpty();
    assertThat(checked.toString()).contains("second master");
    assertThat(bench.elapsed()).isLessThan(Duration.ofMinutes(1));
  }

  @Test
  void aSlowDeviceIsFoundAndItsTimeoutTold() {
    line.connect(new P211Emulator(12));
    line.inject(Fault.lateReply(ofMillis(480)));

    CheckedDevice checked = only(Check.on(bus));

    assertThat(checked.id()).isEqualTo("p211@12");
    assertThat(checked.spec()).isEmpty();
    assertThat(checked.portSettings()).isEqualTo(Map.of("timeout", ofMillis(1_000)));
  }

  @Test
  void aDeviceThatIsDeafAfterItsReplyHasItsGapTold() {
    line.connect(new C113Emulator(7));
    line.inject(Fault.deafAfterReply(ofMillis(15)));

    assertThat(only(Check.on(bus, "c113@7")).portSettings()).isEqualTo(Map.of("gap", ofMillis(40)));
  }

  @Test
  void guidedCheckSettlesDecimalsSignDigitsAndInputs() {
    P211Emulator counter =
        (P211Emulator)
            line.connect(EmulatorProvider.emulator("p211,digits=4,decimals=2,count=12.50"));
    Map<String, Input> inputs =
        Map.of(
            "input A", counter.inputA(),
            "input B", counter.inputA(), // The owner mixes up two terminals.
            "input INCAP", counter.inhibitInput(),
            "input RESET", counter.resetInput());
    Check.Owner owner =
        question -> {
          if (question.contains("below zero")) {
            counter.setCount(-75);
          }
          for (String name : inputs.keySet()) {
            if (question.contains(name + " o")) {
              inputs.get(name).set(question.contains(name + " on"));
              return Optional.of("");
            }
          }
          if (question.contains("type the count")) {
            return Optional.of(counter.panel().display().replace('.', ','));
          }
          return Optional.of("4").filter(digits -> question.contains("How many digits"));
        };

    CheckedDevice checked = only(Check.on(bus, "p211@240").guided(owner));

    assertThat(checked.spec()).contains("p211@240,decimals=2,digits=4");
    assertThat(assumptions(checked, HELD))
        .contains("a negative count is in two's complement", "inputA is on while input A is")
        .contains("inhibit is on while input INCAP is", "resetInput is on while input RESET is");
    assertThat(assumptions(checked, DIFFERS))
        .containsExactly("its display has six digits", "inputB is on while input B is");
    assertThat(finding(checked, "relay1").detail()).isEqualTo("skipped");
  }

  @Test
  void aDisplayThatDisagreesTwiceLeavesNoName() {
    line.connect(new P211Emulator(240)).setCount(1234);
    List<String> answers = new ArrayList<>(List.of("12 m", "617", "617"));

    CheckedDevice checked =
        only(
            Check.on(bus, "p211")
                .guided(q -> Optional.ofNullable(answers.isEmpty() ? null : answers.remove(0))));

    assertThat(checked.spec()).isEmpty();
    assertThat(finding(checked, "what the display").detail())
        .isEqualTo("the display shows 617 and the wire 1234");
  }

  @Test
  void guidedCheckFindsTheSignOfATachometerThatRunsBackwardsOnlyWhenAsked() {
    C113Emulator tachometer = line.connect(new C113Emulator(7));
    Check.Owner owner =
        question -> {
          boolean backwards = question.contains("backwards");
          tachometer.setValue(backwards ? -250 : 1_470);
          return Optional.of(backwards ? "-25.0" : "148.1")
              .filter(shown -> question.contains("type"));
        };

    assertThat(only(Check.on(bus, "c113@7").guided(owner)).spec())
        .contains("c113@7,decimals=1,signed=true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tara=0                           | p211@240                               |
          maskwrite=ignored                | p211@240,maskwrite=false               | function 0x16
          maskwrite=refused                | p211@240,maskwrite=false               | function 0x16
          keypress=150ms                   | p211@240,keyhold=200ms                 | within 50 ms
          keypress=600ms,maskwrite=ignored | p211@240,maskwrite=false,keyhold=1000ms | within 50 ms
          resetbit=clears                  | p211@240                               | stays set
          """)
  void experimentsGiveANameThatResets(String options, String name, String difference) {
    P211Emulator counter =
        (P211Emulator) line.connect(EmulatorProvider.emulator("p211,count=500," + options));

    CheckedDevice checked = only(Check.on(bus, "p211@240").allowWrites(YES));

    assertThat(checked.spec()).contains(name);
    assertThat(String.join("; ", assumptions(checked, DIFFERS)))
        .matches(difference == null ? "" : ".*" + difference + ".*");
    assertThat(counter.isKeyRHeld()).isFalse();
    counter.setCount(500);
    Device.on(bus, name).perform("reset");
    assertThat(counter.count()).isZero();
  }

  @Test
  void aDisabledKeyIsToldAndGetsNoLongerHold() {
    line.connect(EmulatorProvider.emulator("p211,count=500,dsr=1"));

    CheckedDevice checked = only(Check.on(bus, "p211@240").allowWrites(YES));

    assertThat(checked.spec()).contains("p211@240");
    assertThat(checked.advice()).anyMatch(words -> words.contains("dS r"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "no", "yes please", "skip"})
  void withoutAYesNothingIsWritten(String answer) {
    line.connect(new P211Emulator(240));
    line.connect(new C113Emulator(7));
    List<String> questions = new ArrayList<>();

    Check.on(bus, "p211@240", "c113@7")
        .allowWrites(question -> Optional.of(answer).filter(any -> questions.add(question)))
        .run();

    assertThat(questions).hasSize(3).allMatch(question -> question.contains("RELAYS MAY SWITCH"));
    assertThat(line.transcript().requests()).allMatch(request -> request.matches(".. (03|11) .*"));
  }

  @Test
  void aTachometersPresetIsWrittenAsItWas() {
    C113Emulator tachometer = line.connect(new C113Emulator(7));
    tachometer.setPreset(123_456);

    CheckedDevice checked = only(Check.on(bus, "c113@7").allowWrites(YES));

    assertThat(finding(checked, "three bytes"))
        .hasToString(
            "held: a write of three bytes leaves the fourth alone (40 E2 01 A5 became 40 E2 01 A5)");
    assertThat(line.transcript().requests())
        .filteredOn(each -> each.startsWith("07 10"))
        .hasSize(1);
  }

  @Test
  void aByteThatTheWriteOfThreeSpoiltIsPutBack() {
    PaddingTachometer tachometer = line.connect(new PaddingTachometer());

    CheckedDevice checked = only(Check.on(bus, "c113@7").allowWrites(YES));

    assertThat(finding(checked, "three bytes").detail())
        .isEqualTo("40 E2 01 5A became 40 E2 01 00");
    assertThat(checked.advice()).anyMatch(words -> words.contains("on its panel"));
    assertThat(List.of(tachometer.preset, tachometer.next)).containsExactly(123_456, 0x5A);
  }

  /** A C113 whose write of three bytes clears the fourth. */
  private static final class PaddingTachometer extends ModSystemsEmulator {
    volatile int preset = 123_456;
    volatile int next = 0x5A;

    PaddingTachometer() {
      super("c113", 7, LineFormat.of(9600, LineFormat.Parity.EVEN), 0xC113);
      readable(0x0D2, 2, () -> 0);
      readable(0x148, 3, () -> 0);
      writable(0x150, 3, () -> preset, this::take);
      writable(0x153, 1, () -> next, value -> next = value);
    }

    private void take(int value) {
      preset = value;
      next = 0;
    }
  }

  @Test
  void anInterruptAtAnyRequestOfTheExperimentsLeavesKeyRReleased() {
    int interrupted = 0;
    for (int at = 1; at < 25; at++) {
      P211Emulator counter = new P211Emulator(240);
      counter.setCount(500);
      VirtualLine own = new Bench().line(counter);
      int before = at;
      Check.Owner owner =
          question -> {
            if (question.contains("THE COUNT IS LOST")) {
              own.inject(Fault.interruptedCall().after(before - 1).once());
            }
            return Optional.of("y");
          };
      try {
        Check.on(Bus.over(own), "p211@240").allowWrites(owner).run();
      } catch (CallInterruptedException e) {
        interrupted += Thread.interrupted() ? 1 : 0;
      }
      assertThat(counter.isKeyRHeld()).as("after an interrupt at request %s", at).isFalse();
    }
    assertThat(interrupted).isEqualTo(24);
  }

  @Test
  void closingTheBusInTheMiddleOfAnExperimentPutsItBack() {
    P211Emulator counter = line.connect(new P211Emulator(240));
    counter.setCount(500);
    bus.addListener(
        frame -> {
          if (counter.isKeyRHeld()) { // No listener hears the driver's own press, only the check's.
            bus.close();
          }
        });

    assertThatThrownBy(Check.on(bus, "p211").allowWrites(YES)::run).hasMessageContaining("closed");
    assertThat(counter.resets()).isEqualTo(2);
    assertThat(counter.isKeyRHeld()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void withOnlyAPortAMetreCounterHearsNoOtherProtocol(int lostReplies) {
    line.connect(EmulatorProvider.emulator("ce2ar00,setting4=0213"));
    if (lostReplies > 0) {
      line.inject(Fault.lostReply().times(lostReplies));
    }

    assertThat(only(Check.on(bus)).spec()).contains("ce2ar00,setting4=0213");
    assertThat(line.transcript().requests())
        .isNotEmpty()
        .allMatch(bytes -> bytes.matches("((02|0D|4D) ?)+"));
  }

  @Test
  void withOnlyAPortACardAtALowAddressIsFound() {
    line.connect(EmulatorProvider.emulator("24ed@3,framing=high-xor-data"));

    assertThat(only(Check.on(bus)).spec()).contains("24ed@3,framing=high-xor-data");
  }

  private static CheckedDevice only(Check check) {
    List<CheckedDevice> checked = check.run();
    assertThat(checked).hasSize(1);
    return checked.get(0);
  }

  private static List<String> assumptions(CheckedDevice device, Finding.Verdict verdict) {
    return device.findings().stream()
        .filter(finding -> finding.verdict() == verdict)
        .map(Finding::assumption)
        .toList();
  }

  private static Finding finding(CheckedDevice device, String words) {
    return device.findings().stream()
        .filter(finding -> finding.assumption().contains(words))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no finding on \"" + words + "\" in " + device));
  }
}
