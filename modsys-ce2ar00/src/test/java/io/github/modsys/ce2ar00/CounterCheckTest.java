package io.github.modsys.ce2ar00;

import static io.github.modsys.ce2ar00.Rig.m;
import static io.github.modsys.check.Finding.Verdict.DIFFERS;
import static io.github.modsys.check.Finding.Verdict.HELD;
import static io.github.modsys.check.Finding.Verdict.NOT_TRIED;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.STOP_PRESET;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.check.Check;
import io.github.modsys.check.CheckedDevice;
import io.github.modsys.check.Finding;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Transcript;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CounterCheckTest {
  @Test
  void withOnlyAPortEachSpeedFormatAndModeIsFoundByQuestionsAlone() {
    for (int code = 0; code < 36; code++) {
      String setting4 = "0" + code % 3 + code / 3 % 3 + code / 9;
      Rig rig = new Rig(setting4);
      rig.fake.setMetres(m("12.34"));
      CheckedDevice checked = only(Check.on(rig.bus));
      assertThat(checked.spec()).hasValue("ce2ar00,setting4=" + setting4);
      assertThat(rig.line.transcript().requests()).isSubsetOf("02", "4D", "0D", "02 4D 0D");
      assertThat(verdictOn(checked, "it sends ddd.dd")).isEqualTo(NOT_TRIED);
      assertThat(checked.advice().get(0)).contains("it reads 12.34 m", "123.4 m");
    }
  }

  @Test
  void aDeviceThatStreamsThoughNamedOtherwiseGetsANameWhosePresetsArrive() {
    Rig rig = new Rig("2003");
    CheckedDevice checked = only(Check.on(rig.bus, "ce2ar00,setting4=2203"));
    assertThat(verdictOn(checked, "its mode is one-character")).isEqualTo(DIFFERS);
    assertThat(checked.spec()).hasValue("ce2ar00,setting4=2003");
    Device.on(rig.bus, checked.spec().orElseThrow()).write(Map.of("preset", 5));
    rig.await(() -> rig.fake.get(STOP_PRESET), "5");
  }

  @Test
  void aLostReplyDoesNotMakeOneModePassForTheOther() {
    List<String> names = new ArrayList<>();
    for (int seed = 0; seed < 20; seed++) {
      Rig rig = new Rig("0213");
      rig.line.inject(Fault.lostReply().atRate(0.1, seed));
      only(Check.on(rig.bus, "ce2ar00")).spec().ifPresent(names::add);
    }
    assertThat(names).hasSizeGreaterThan(15).containsOnly("ce2ar00,setting4=0213");
  }

  /** At 2400 baud STX M is 0010000001 0101100101, and each second bit of that spells A. */
  @Test
  void aDeviceThatHearsButIsNotHeardGetsNoTwoCharactersInOneRun() {
    Rig rig = new Rig("0200");
    rig.line.inject(Fault.lostReply());
    assertThat(only(Check.on(rig.bus, "ce2ar00")).spec()).isEmpty();
    List<Transcript.Entry> sent =
        rig.line.transcript().entries().stream()
            .filter(entry -> entry.kind() == Transcript.Kind.REQUEST)
            .toList();
    assertThat(sent).map(Transcript.Entry::text).containsOnly("02", "4D", "0D");
    for (int i = 1; i < sent.size(); i++) {
      assertThat(sent.get(i).start().minus(sent.get(i - 1).end())).isGreaterThan(ofMillis(9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 7, 10, 14})
  void aSlowStreamIsNamedWithTheTimeoutThatReadsIt(int tenths) {
    Rig rig = streamingEach(tenths);
    CheckedDevice checked = only(Check.on(rig.bus, "ce2ar00"));
    assertThat(verdictOn(checked, "it streams a reading")).isEqualTo(DIFFERS);
    assertThat(checked.spec()).isEmpty();
    Duration timeout = ofMillis(200L * tenths + 100);
    assertThat(checked.advice().get(0)).contains("a timeout of " + timeout.toMillis() + "ms");

    rig.bus.close();
    Bus patient = Bus.builder(rig.line).timeout(timeout).open();
    String name = only(Check.on(patient, "ce2ar00")).spec().orElseThrow();
    assertThat(name).isEqualTo("ce2ar00,setting4=0003");
    assertThat(Device.on(patient, name).read().number("metres")).isEqualTo("12.34");
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 17, 18, 20, 25})
  void aStreamThatIsTooSlowToFollowIsNotTakenForAnswers(int tenths) {
    CheckedDevice checked = only(Check.on(streamingEach(tenths).bus, "ce2ar00"));
    assertThat(verdictOn(checked, "it sends a reading in one of")).isEqualTo(DIFFERS);
    assertThat(checked.spec()).isEmpty();
  }

  @Test
  void aCheckThatBreaksOffBeforeTheDecimalPointGivesNoName() {
    Rig rig = new Rig("0503");
    rig.fake.setMetres(m("12.3"));
    rig.line.inject(Fault.lostReply().times(3).when(request -> request.length == 3));
    CheckedDevice checked = only(Check.on(rig.bus, "ce2ar00"));
    assertThat(verdictOn(checked, "it answers throughout")).isEqualTo(DIFFERS);
    assertThat(checked.spec()).isEmpty();
  }

  @Test
  void aPresetThatShowsForLongerThanCanBeSetGetsNoName() {
    Rig rig = new Rig("0103");
    rig.fake.setSendsDisplay(true);
    rig.fake.setPresetShown(ofSeconds(30));
    CheckedDevice checked = withOwner(rig);
    assertThat(checked.advice()).anyMatch(advice -> advice.contains("`presetshown`"));
    assertThat(checked.spec()).isEmpty();
  }

  @Test
  void aPortThatIgnoresTheFormatClaimsNone() {
    Rig rig = new Rig("0121");
    rig.bus.close();
    InvocationHandler fixedAtTheFarEnd =
        (proxy, method, args) ->
            method.invoke(
                rig.line,
                method.getName().equals("setFormat") ? new Object[] {rig.fake.format()} : args);
    Link server =
        (Link)
            Proxy.newProxyInstance(
                Link.class.getClassLoader(), new Class<?>[] {Link.class}, fixedAtTheFarEnd);
    CheckedDevice checked = only(Check.on(Bus.over(server), "ce2ar00"));
    assertThat(verdictOn(checked, "its speed")).isEqualTo(NOT_TRIED);
    assertThat(checked.spec()).hasValue("ce2ar00,setting4=0103");
  }

  @Test
  void bytesThatAreNoReadingAreShownAndGetNoName() {
    Rig rig = new Rig("0103");
    rig.line.inject(Fault.cutReply());
    CheckedDevice checked = only(Check.on(rig.bus, "ce2ar00"));
    assertThat(checked.spec()).isEmpty();
    assertThat(checked.findings().get(0).detail()).contains("at 9600 8N1 it sent 02");
  }

  @ParameterizedTest
  @CsvSource({"0103, 12.34, 12.34", "0503, 12.39, 12.3", "0403, 1234.56, 1234.5"})
  void theOwnerSettlesTheFactorOfTen(String setting4, BigDecimal count, String read) {
    Rig rig = new Rig(setting4);
    rig.fake.setMetres(count);
    Check.Owner owner =
        question ->
            question.contains("Stop the machine") ? Optional.of("" + count) : Optional.empty();
    String name = only(Check.on(rig.bus).guided(owner)).spec().orElseThrow();
    assertThat(name).isEqualTo("ce2ar00,setting4=" + setting4);
    assertThat(Device.on(rig.bus, name).read().number("metres")).isEqualTo(read);
  }

  @Test
  void aReadingThatIsNotTheDisplaysGetsNoName() {
    Rig rig = new Rig("0103");
    rig.fake.setMetres(m("12.34"));
    assertThat(only(Check.on(rig.bus).guided(question -> Optional.of("99"))).spec()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0003", "0103", "0203"})
  void aDeviceThatIsAsAssumedHoldsThroughoutAndIsLeftAsItWas(String setting4) {
    Rig rig = new Rig(setting4);
    rig.fake.setSendsSign(true);
    CheckedDevice checked = withOwner(rig);
    assertThat(checked.findings()).allMatch(finding -> finding.verdict() == HELD);
    assertThat(checked.spec()).hasValue("ce2ar00,setting4=" + setting4);
    assertThat(rig.fake.metres()).isEqualTo("7.00");
    assertThat(rig.fake.get(STOP_PRESET)).isEqualTo("25.50");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0003", "0103", "0203"})
  void eachDifferenceIsNamedAndTheNameReadsTheRightValue(String setting4) {
    Rig rig = new Rig(setting4);
    rig.fake.setSendsBlanks(true);
    rig.fake.setSendsDisplay(true);
    rig.fake.setPresetShown(ofSeconds(3));
    rig.fake.setBusyFor(ofMillis(300));
    CheckedDevice checked = withOwner(rig);
    assertThat(checked.findings())
        .filteredOn(finding -> finding.verdict() == DIFFERS)
        .map(Finding::assumption)
        .containsExactly(
            "it sends leading zeros",
            "it sends its count while it shows the totaliser",
            "it sends its count while it shows a setting",
            "a negative count is sent with its sign",
            "it needs at most 100 ms for a command",
            "it sends its count while it shows a preset that it has received");
    assertThat(rig.fake.metres()).isEqualTo("7.00");

    Device device = Device.on(rig.bus, checked.spec().orElseThrow());
    device.write(Map.of("preset", 30, "metres", 2));
    assertThat(device.read().number("metres")).isEqualTo("2.00");
    assertThat(rig.fake.get(STOP_PRESET)).isEqualTo("30.00");
  }

  @Test
  void theCountIsPutBackAfterAnInterruptAndAMovingOneIsLeftAlone() {
    Rig rig = new Rig("0103");
    Check check = Check.on(rig.bus, "ce2ar00").allowWrites(question -> Optional.of("yes"));
    rig.fake.countInput().run(10);
    assertThat(verdictOn(only(check), "it needs at most")).isEqualTo(NOT_TRIED);
    assertThat(rig.line.transcript().requests()).isSubsetOf("02", "4D", "0D", "02 4D 0D");

    rig.fake.countInput().stop();
    rig.fake.setMetres(m("7"));
    rig.line.inject(Fault.interruptedCall().once().when(request -> request.length == 9));
    assertThatThrownBy(check::run).isInstanceOf(ModSysException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(rig.sent()).contains("02 43 30 30 36 39 39");
    assertThat(rig.fake.metres()).isEqualTo("7.00");
  }

  /** Checks with an owner who does all that is asked, and winds on to 7 m before any write. */
  private static CheckedDevice withOwner(Rig rig) {
    rig.fake.setMetres(m("12.34"));
    rig.fake.setTotaliser(4_321);
    rig.fake.set(STOP_PRESET, m("25.5"));
    Check.Owner owner =
        question -> {
          rig.fake.showTotaliserInput().set(question.contains("(4B) active"));
          if (question.contains("turn back")) {
            rig.fake.setMetres(m("-1"));
          } else if (question.contains("RELAYS")) {
            rig.fake.setMetres(m("7"));
            return Optional.of("yes");
          } else if (question.contains("What stop preset")) {
            return Optional.of("25.50");
          } else if (question.matches(".*Press [*#].*")) {
            rig.fake.press(question.contains("*") ? "*" : "#");
          }
          return Optional.of(rig.fake.display());
        };
    return only(Check.on(rig.bus).guided(owner).allowWrites(owner));
  }

  /** Returns a counter at 12.34 m of whose stream only one reading in so many arrives. */
  private static Rig streamingEach(int tenths) {
    Rig rig = new Rig("0003");
    rig.fake.setMetres(m("12.34"));
    rig.line.listen(
        entry -> {
          if (entry.kind() == Transcript.Kind.REPLY) {
            rig.line.inject(Fault.lostReply().times(tenths - 1));
          }
        });
    return rig;
  }

  private static CheckedDevice only(Check check) {
    List<CheckedDevice> devices = check.run();
    assertThat(devices).hasSize(1);
    return devices.get(0);
  }

  private static Finding.Verdict verdictOn(CheckedDevice device, String assumption) {
    return device.findings().stream()
        .filter(finding -> finding.assumption().startsWith(assumption))
        .findFirst()
        .orElseThrow()
        .verdict();
  }
}
