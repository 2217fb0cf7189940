package org.primecube.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PositionTest {
    private static String describeX(String text) {
        return new Position("f", text, text.indexOf('X')).describe("bad");
    }

    @Test
    void countsEveryKindOfLineEnd() {
        assertThat(describeX("a\r\nb\rc\n d X e\r\nf")).isEqualTo("f:4:4: bad\n   d X e\n     ^");
    }

    @Test
    void theCaretStaysUnderItsCharacter() {
        assertThat(describeX("\ta\tX")).isEqualTo("f:1:4: bad\n   a X\n     ^");
        assertThat(describeX("売上 X")).isEqualTo("f:1:4: bad\n  売上 X\n       ^");
        assertThat(describeX("\uFEFFX")).isEqualTo("f:1:1: bad\n  X\n  ^");
    }

    @Test
    void clipsALongLineAroundTheCaret() {
        List<String> lines =
                describeX("a".repeat(5000) + "X" + "b".repeat(5000)).lines().toList();
        assertThat(lines.get(0)).isEqualTo("f:1:5001: bad");
        assertThat(lines.get(1)).startsWith("  ...a").endsWith("b...").hasSizeLessThan(130);
        assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('X'));
    }

    @Test
    void passesNoControlCodes() {
        String codes = "\033[2J\u009b\007";
        assertThat(new Position("f" + codes, codes, 1).describe(codes)).doesNotContain("\033", "\u009b", "\007");
        assertThat(Position.NONE.describe("a\033b")).isEqualTo("a\uFFFDb");
    }
}
