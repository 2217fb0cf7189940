package org.primecube.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NearestTest {
    private static final List<String> KNOWN = List.of("City", "Country", "County", "antwerp", "FiscalQuarter");

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            Contry    => Did you mean 'Country'?
            COUNTY    => Did you mean 'County'?
            Ctiy      => Did you mean 'City'?
            Countr    => Did you mean 'Country' or 'County'?
            antwerpen => Did you mean 'antwerp'?
            fisc      => Did you mean 'FiscalQuarter'?
            quarter   => Did you mean 'FiscalQuarter'?
            x         => Choose from City, Country, County, antwerp, FiscalQuarter.
            """)
    void suggests(String written, String sentence) {
        assertThat(Nearest.suggest(written, KNOWN)).isEqualTo(" " + sentence);
    }

    @Test
    void saysNothingWhereNothingIsKnown() {
        assertThat(Nearest.suggest("x", List.of())).isEmpty();
    }

    @Test
    @Timeout(20)
    void staysShortAndQuickWithAMillionCandidates() {
        List<String> members =
                IntStream.range(0, 1_000_000).mapToObj(i -> "Customer#" + i).toList();
        assertThat(Nearest.suggest("customer 987654", members)).isEqualTo(" Did you mean 'Customer#987654'?");
        assertThat(Nearest.suggest("somebody else", members)).endsWith("Customer#11 and 999988 more.");
    }
}
