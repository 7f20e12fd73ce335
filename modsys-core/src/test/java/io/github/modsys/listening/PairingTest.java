package io.github.modsys.listening;

import static io.github.modsys.Exchange.Outcome.ANSWERED;
import static io.github.modsys.Exchange.Outcome.DOUBTFUL;
import static io.github.modsys.Exchange.Outcome.REFUSED;
import static io.github.modsys.Exchange.Outcome.STRAY_REPLY;
import static io.github.modsys.Exchange.Outcome.UNANSWERED;
import static io.github.modsys.listening.Ear.bytes;
import static io.github.modsys.listening.Ear.frame;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The count and the preset have replies of one length, so each can pass for the other. */
class PairingTest {
  private static final byte[] ASK_COUNT = bytes("F0 03 07 E4 00 02 90 69");
  private static final byte[] COUNT = bytes("F0 03 04 04 05 00 00 0B CD");
  private static final byte[] ASK_PRESET = bytes("F0 03 0B B8 00 02 53 2B");
  private static final byte[] PRESET = bytes("F0 03 04 86 A0 00 01 F2 56");
  private static final byte[] ASK_BOTH = bytes("F0 03 0B B8 00 04 D3 29");
  private static final byte[] BOTH = bytes("F0 03 08 E2 40 00 01 D0 90 00 03 19 51");

  private final Ear ear = new Ear();

  @Test
  void aLateReplyIsNotTakenForTheNextRequests() {
    ear.hear(ASK_COUNT).pause(300).hear(ASK_PRESET, COUNT, PRESET, ASK_COUNT, COUNT);

    assertThat(ear.outcomes()).containsExactly(UNANSWERED, DOUBTFUL, STRAY_REPLY, ANSWERED);
  }

  @Test
  void aReplyIsStillExpectedAfterAPatientMasterHasGivenUp() {
    ear.hear(ASK_COUNT).pause(5_000).hear(ASK_PRESET, COUNT);

    assertThat(ear.outcomes()).containsExactly(UNANSWERED, DOUBTFUL);
  }

  @Test
  void aDeviceThatWasOffForLongCountsAgainAtItsFourthReply() {
    for (int i = 0; i < 100; i++) {
      ear.hear(ASK_COUNT, ASK_PRESET);
    }
    ear.hear(ASK_COUNT, COUNT, ASK_PRESET, PRESET, ASK_COUNT, COUNT, ASK_PRESET, PRESET);

    assertThat(ear.outcomes()).endsWith(UNANSWERED, DOUBTFUL, DOUBTFUL, DOUBTFUL, ANSWERED);
  }

  @Test
  void afterALostReplyTheFourthSteadyOneCountsAgain() {
    ear.hear(ASK_COUNT).pause(300);
    ear.hear(ASK_PRESET, PRESET, ASK_COUNT, COUNT, ASK_PRESET, PRESET, ASK_COUNT, COUNT);

    assertThat(ear.outcomes()).containsExactly(UNANSWERED, DOUBTFUL, DOUBTFUL, DOUBTFUL, ANSWERED);
  }

  @Test
  void aPauseOrAReplyOfAnotherLengthEndsTheDoubtAtOnce() {
    ear.hear(ASK_COUNT).pause(10_100).hear(ASK_PRESET, PRESET);
    ear.hear(ASK_COUNT).pause(300).hear(ASK_BOTH, BOTH, ASK_PRESET, PRESET);

    assertThat(ear.outcomes())
        .containsExactly(UNANSWERED, ANSWERED, UNANSWERED, ANSWERED, ANSWERED);
  }

  @Test
  void theReplyToARetryCountsAndIsAsOldAsTheFirstTry() {
    ear.hear(ASK_COUNT).pause(300).hear(ASK_COUNT, COUNT).pause(100);

    Overheard retry = ear.exchanges.get(1);
    assertThat(retry.outcome()).isEqualTo(ANSWERED);
    assertThat(retry.from()).isEqualTo(ear.exchanges.get(0).from());
  }

  @Test
  void aSlowDeviceThatStaysAReplyBehindGivesNoValue() {
    // It takes 350 ms, and the master waits for 300 ms.
    ear.hear(ASK_COUNT).pause(300);
    for (int i = 0; i < 20; i++) {
      ear.hear(ASK_PRESET).pause(50).hear(COUNT, ASK_COUNT).pause(290).hear(PRESET);
    }

    assertThat(ear.outcomes()).hasSize(41).doesNotContain(ANSWERED);
  }

  @Test
  void aPresetsBytesShowADeviceThatIsSteadilyAReplyBehind() {
    assertThat(ear.hear(ASK_PRESET, PRESET).outcomes()).containsExactly(ANSWERED);
    ear.hear(ASK_COUNT).pause(300);
    for (int i = 0; i < 20; i++) {
      ear.hear(ASK_PRESET, frame("F0 03 04 00 %02X 00 00".formatted(i)), ASK_COUNT, PRESET);
    }

    assertThat(ear.outcomes()).hasSize(41).doesNotContain(ANSWERED);
  }

  @Test
  void theReplyToARequestThatWasGarbledHereIsNotTakenForTheOneBefore() {
    ear.hear(ASK_COUNT).pause(300).hear(bytes("AA BB CC DD EE"), PRESET);

    assertThat(ear.outcomes()).containsExactly(DOUBTFUL);
  }

  @Test
  void aDamagedRequestMayStillBeAnsweredLate() {
    ear.hear(bytes("F1 03 07 E4 00 02 90 69")).pause(300).hear(ASK_PRESET, COUNT);

    assertThat(ear.outcomes()).containsExactly(DOUBTFUL);
  }

  @Test
  void strayBytesJunkAndADoubledReplyCostNothing() {
    ear.hear(bytes("AA BB CC"), ASK_COUNT, bytes("00"), COUNT, COUNT, bytes("FF"));
    ear.hear(ASK_PRESET, bytes("AA BB CC"), PRESET);

    assertThat(ear.outcomes()).containsExactly(ANSWERED, ANSWERED);
  }

  @Test
  void aRepeatedWriteDoesNotPassForProofThatEarlierRepliesHaveCome() {
    byte[] write = frame("F0 06 00 01 00 05");
    ear.hear(ASK_COUNT).pause(300).hear(write).pause(300).hear(write, ASK_PRESET, COUNT);

    assertThat(ear.outcomes()).endsWith(DOUBTFUL);
  }

  @Test
  void anExceptionAnswersItsRequest() {
    ear.hear(ASK_COUNT, frame("F0 83 02"), ASK_PRESET, PRESET);

    assertThat(ear.outcomes()).containsExactly(REFUSED, ANSWERED);
  }
}
