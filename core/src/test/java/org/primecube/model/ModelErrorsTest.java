package org.primecube.model;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DefinitionException;

/** In each model, a § stands just before the place at which the error must point. */
class ModelErrorsTest {
    private static final String CUBE = "cubes: {C: {source: c, measures: {n: count(*)}}}\n";

    private static void assertRefused(String marked, String message) {
        String before = marked.substring(0, marked.indexOf('§'));
        long line = before.chars().filter(character -> character == '\n').count() + 1;
        int column = before.codePointCount(before.lastIndexOf('\n') + 1, before.length()) + 1;
        assertThatThrownBy(() -> ModelReader.read("m.yaml", marked.replace("§", ""), path -> path, Map.of("root", "")))
                .isInstanceOf(DefinitionException.class)
                .hasMessageStartingWith("m.yaml:" + line + ":" + column + ": ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            §                              => the model is empty
            §[a]                           => expected a mapping with keys from version, dimensions, cubes, store
            §version: 1                    => the key 'cubes' is missing
            cubes: §{}                     => at least one cube
            version: §2                    => reads version 1 of the model file, not '2'
            §cube: {}                      => unknown key 'cube'. Did you mean 'cubes'?
            {cubes: {}, §cubes: {}}        => repeated key 'cubes'
            cubes: {A: {}, §a: {}}         => repeated cube 'a'. Names are case-insensitive
            store: §[a]                    => expected a path, but found a list
            cubes: [a§}                    => this is not valid YAML
            cubes: §*nothing               => undefined alias
            cubes: §!include other.yaml    => a model has no tags
            cubes: {§<<: {}}               => YAML 1.2 has no '<<'
            """)
    void refusesFiles(String model, String message) {
        assertRefused(model, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            D: §calender                                                        => expected 'calendar' or a mapping
            D: {calendar: {timezone: §Europe/Amsterdm}}                         => Did you mean 'Europe/Amsterdam'?
            D: {calendar: {fiscal_year_starts: §13}}                            => a month from 1 to 12, not '13'
            D: {calendar: {}, §source: d}                                       => 'source' does not go with 'calendar'
            §D: {source: d}                                                     => has 0 levels
            D: {§joins: [], levels: {A: a}}                                     => 'joins' needs a 'source'
            D: {source: d, joins: [§{source: e}], levels: {A: a}}               => the key 'column' is missing
            D: {source: d, §trusted: true, levels: {A: a}}                      => A table is always checked
            D: {trusted: §yes, levels: {A: a}}                                  => expected true or false
            D: {levels: {A: a, §a: b}}                                          => repeated level 'a'
            D: {levels: {A: a, §all: b}}                                        => cannot be named 'all'
            D: {levels: {A: a, §Bottom: b}}                                     => cannot be named 'Bottom'
            D: {levels: {A: {column: a, §witin: B}, B: b}}                      => Did you mean 'within'?
            D: {levels: {A: a, B: b, C: {column: c, within: §A}}}               => within must name a level between D.C and All
            D: {levels: {A: {column: a, within: §A}, B: b}}                     => Choose from B.
            D: {levels: {A: a, City: b}, hierarchies: [[A, §Cty]]}              => unknown level of D 'Cty'. Did you mean 'City'?
            D: {levels: {A: a, B: b}, hierarchies: [§A, B]}                     => expected a hierarchy, which is a list
            D: {levels: {A: a, B: b}, hierarchies: [[B, §A]]}                   => form a cycle: A is the first level
            D: {levels: {A: a, B: b}, hierarchies: [[B, §B]]}                   => B cannot be above itself
            D: {levels: {A: a, B: b}, hierarchies: [[§All, B]]}                 => All can only end a hierarchy
            D: {levels: {A: a, B: b, C: c, E: e}, hierarchies: [[C, E], [B, C], [E, §B]]} => form a cycle: B is already below E
            """)
    void refusesDimensions(String dimension, String message) {
        assertRefused(CUBE + "dimensions:\n  " + dimension, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            {§tabel: a.b}                        => unknown key 'tabel'
            {path: a, §table: a.b}               => cannot stand beside 'path'
            {table: a.b, §types: {a: int}}       => is for text files
            §{format: csv}                       => the key 'path' is missing
            §${rot}/a                            => ${rot} has no value. Give --param rot=value, or set the environment variable. Did you mean 'root'?
            §${root                              => is written ${NAME}
            §${root}                             => the path of source 'C' is empty
            {path: $§{root}}                     => put the whole value in quotes
            {path: a, types: {p: decimal(9§,2)}} => a comma ends the value
            {path: a, options: {sep: a, §SEP: b}} => repeated option 'SEP'
            """)
    void refusesSources(String source, String message) {
        assertRefused("cubes:\n  C:\n    measures: {n: count(*)}\n    source: " + source, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            dimensions: {§Place: city}                        => takes 2 fact columns, for State then City, but D gives 1
            dimensions: {§Plaec: [s, c]}                      => It is not declared. Did you mean 'Place'?
            dimensions: {§Zip: []}                            => takes one fact column, but D gives 0
            dimensions: {Due: {use: §Tiem, column: d}}        => unknown dimension 'Tiem'. Did you mean 'Time'?
            dimensions: {§Shipped: d}                         => 'Shipped' is a fact column in D, but dimension Time in C
            dimensions: {Time: d, §Time_Year: y}              => would both be the column 'Time_Year'
            dimensions: {Place: [s, c], §To: {use: Place, column: [t, d]}} => upper levels from the same fact columns
            aggregates: {a: [§Time.Month]}                    => unknown dimension of D 'Time'
            aggregates: {a: §Time}                            => expected a list of levels
            """)
    void refusesCubes(String line, String message) {
        assertRefused("""
                dimensions:
                  Time: calendar
                  Place: {levels: {City: {column: city, within: State}, State: state, Country: country}}
                cubes:
                  C: {source: c, dimensions: {Shipped: {use: Time, column: d}}, measures: {n: count(*)}}
                  D:
                    source: d
                    measures: {n: count(*)}
                    \
                """ + line, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            §C: {source: c, dimensions: {Time: d}}                                  => cube 'C' has no measure
            C: {source: c, dimensions: {Time: d}, measures: {§time: count(*)}}      => has the name of a dimension of C
            C: {source: c, dimensions: {Time: d}, measures: {§time_day: count(*)}}  => level Time.Day and measure time_day
            C: {source: c, measures: {high: percentile(price§, 0.9)}}               => a comma ends the value
            C: {source: c, dimensions: {Time: d}, measures: {n: n}, aggregates: {a: [Time.§Mnth]}} => Did you mean 'Month'?
            """)
    void refusesMeasuresAndAggregates(String cube, String message) {
        assertRefused("dimensions: {Time: calendar}\ncubes:\n  " + cube, message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sum(a * §)",
                "&sum sum(a * §)",
                "sum('😀' * §)",
                "'sum(if(c = ''web'', §))'",
                "\"sum(if(c = \\\"w\\x65b\\U0001F600\\\",\\n\\t §))\"",
                "\"sum(a \\\n         * §)\"",
                "sum(a\n\n          * §)",
                "sum(a\r\n          * §)",
                "| # sum\n        sum(a -- first\n          * §)\n",
                ">-\n        sum(a\n        * §)\n"
            })
    void pointsIntoAMeasureHoweverItIsWritten(String measure) {
        assertRefused(
                "# 😀\ncubes:\n  C:\n    source: c\n    measures:\n      m: " + measure,
                "expected an expression, but found ')'.");
    }

    @Test
    void refusesWhatTheYamlLibraryCannotTake() {
        assertRefused("cubes: " + "[".repeat(49) + "§" + "[".repeat(20_000), "nested more than 50 deep");
        assertRefused("cubes:\n  a§\0", "it cannot hold U+0000");
        assertRefused("§a: \"\\UFFFFFFFF\"", "is not a character");
        assertRefused(CUBE + "§---\n" + CUBE, "another document");
    }
}
