package org.primecube.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.script.Trees.show;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.DefinitionException;

class ExpressionParserTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            a + b * c - d                    => ((a + (b * c)) - d)
            a / b / (c + d)                  => ((a / b) / (c + d))
            a or b AND not c = 1             => (a or (b and not[(c = 1)]))
            a or b or c or d                 => ((a or b) or (c or d))
            a <> 1 and a != 2                => ((a != 1) and (a != 2))
            (a < b) >= (c <= d)              => ((a < b) >= (c <= d))
            x between 1 and 2 and y          => (((x >= 1) and (x <= 2)) and y)
            L.City in ('a', $b, -1)          => in[L:City, 'a', $b, -1]
            x not in (1)                     => notIn[x, 1]
            not x in (1)                     => not[in[x, 1]]
            x + 1 is not null                => not[isNull[(x + 1)]]
            -5 * -x - -.5                    => ((-5 * negate[x]) - -0.5)
            1e3 + 1.50 + 25E-1 + +2          => (((1000 + 1.50) + 2.5) + 2)
            if(a, count(*), NULL)            => if(a, count(*), null)
            f()                              => f()
            'it''s' = "a ""b"" -- c"         => ('it's' = 'a "b" -- c')
            `net.sales` + `a``b`.`c d`       => (net.sales + a`b:c d)
            not = in and and.or is null      => ((not = in) and isNull[and:or])
            null.x = `null`.y                => (null:x = null:y)
            größe * 売上 -- a comment         => (größe * 売上)
            """)
    void reads(String text, String tree) {
        assertThat(show(Parser.expression(text))).isEqualTo(tree);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            a < b < c             => 7  => comparisons do not chain
            a = b is null         => 7  => comparisons do not chain
            a == b                => 3  => Write '=' to compare.
            a && b                => 3  => Write 'and'.
            a % b                 => 3  => unexpected '%' (U+0025)
            a +                   => 4  => expected an expression, but found the end.
            f(a b)                => 5  => expected an operator, ',' or ')', but found 'b'.
            a betwen 1 and 2      => 3  => Did you mean 'between'?
            a between 1 or 2      => 13 => expected an operator or 'and', but found 'or'.
            a not between 1 and 2 => 3  => there is no 'not between'
            a is nul              => 6  => expected 'not' or 'null', but found 'nul'.
            a in ()               => 7  => expected an expression, but found ')'.
            count(distinct a)     => 7  => Write count_distinct(x).
            Time.                 => 6  => expected a level of Time
            a = 'paris            => 5  => this ' is never closed
            `` + 1                => 1  => a name cannot be empty
            2nd                   => 1  => this is not a number
            1.2.3                 => 1  => this is not a number
            1e99999999999         => 1  => an exponent must be from -308 to 308
            a = $                 => 5  => A parameter is written $name.
            """)
    void refuses(String text, int column, String message) {
        assertThatThrownBy(() -> Parser.expression(text))
                .isInstanceOf(DefinitionException.class)
                .hasMessageStartingWith("<expression>:1:" + column + ": ")
                .hasMessageContaining(message)
                .hasMessageEndingWith("\n  " + text + "\n  " + " ".repeat(column - 1) + "^");
    }

    @Test
    void backticksMakeNullAName() {
        assertThat(Parser.expression("`null`")).isInstanceOf(Syntax.Reference.class);
        assertThat(Parser.expression("null")).isInstanceOf(Syntax.Literal.class);
    }

    @Test
    void anOperationLiesAtItsOperator() {
        assertThat(Parser.expression("a or b or c or d").position().offset()).isEqualTo(7);
        assertThat(Parser.expression("a + b * c").position().offset()).isEqualTo(2);
    }

    @Test
    void readsLevelsAndItems() {
        assertThat(show(Parser.level("Location.Country"))).isEqualTo("Location:Country");
        assertThat(show(Parser.item("best = sales = max(sales)"))).isEqualTo("best := (sales = max(sales))");
        assertThat(show(Parser.item("avg(monthly)"))).isEqualTo("avg(monthly)");
        assertThatThrownBy(() -> Parser.level("Time.Day + 1"))
                .hasMessageStartingWith("<level>:1:10: expected the end, but found '+'.");
    }

    @ParameterizedTest
    @CsvSource({"(,)", "f(,)", "'not ',''", "'- ',''", "a in (,)"})
    void nestingIsLimited(String open, String close) {
        int limit = ExpressionParser.MAXIMUM_NESTING;
        assertThat(show(Parser.expression(open.repeat(limit) + "x" + close.repeat(limit))))
                .contains("x");
        assertThatThrownBy(() -> Parser.expression(open.repeat(50_000) + "x" + close.repeat(50_000)))
                .hasMessageContaining("nested more than 200 deep");
    }

    @Test
    void arithmeticChainsAreLimited() {
        assertThat(Parser.expression("x" + " + x".repeat(TreeLimits.MAXIMUM_DEPTH - 1)))
                .isInstanceOf(Syntax.Binary.class);
        assertThatThrownBy(() -> Parser.expression("x" + " + x".repeat(TreeLimits.MAXIMUM_DEPTH)))
                .hasMessageContaining("more than 500 operations deep");
    }

    @Test
    void nestedBetweensCannotBlowUp() {
        assertThatThrownBy(() -> Parser.expression("(".repeat(60) + "x" + " between 0 and 1)".repeat(60)))
                .hasMessageContaining("more than 2000000 terms");
    }

    @Test
    @Timeout(20)
    void longListsAndLogicalChainsAreFine() {
        String values =
                IntStream.range(0, 100_000).mapToObj(i -> "'m" + i + "'").collect(Collectors.joining(", "));
        assertThat(((Syntax.In) Parser.expression("x in (" + values + ")")).values())
                .hasSize(100_000);
        assertThat(show(Parser.expression("x" + " or x".repeat(65_535)))).startsWith("(".repeat(16) + "x or x)");
    }
}
