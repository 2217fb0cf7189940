package org.primecube;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.conformance.Case;

/** The warnings of the analysis steps: where they come, and where they must not. */
class WarningsTest {
    private static final List<String> WARNINGS = new ArrayList<>();
    private static final Cubes SHOP = Cubes.loader(TestSpark.session())
            .onWarning(WARNINGS::add)
            .load(Case.FOLDER.resolve("data/shop/model.yaml").toString());

    @BeforeEach
    void forget() {
        WARNINGS.clear();
    }

    @AfterAll
    static void close() {
        SHOP.close();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            Sales | by Channel with x = customers | derive y = total(x)                 => live measure 'customers'
            Sales | by Channel with x = margin | derive y = share(x)                    => live measure 'margin'
            Sales | by Time.Month with x = mean_cost | derive y = running(x, Time.Year) => live measure 'mean_cost'
            Stock | by Time.Month with x = on_hand | dice moving(x, Time, 3) > 0        => live measure 'on_hand'
            Sales | by Channel | derive x = sales / orders, y = total(x)                => Declare it as a measure of the model
            Sales | by Channel | derive x = rank(sales) | by all with sum(x)            => 'x' does not add up
            Sales | by Channel | derive x = 100 * margin, y = total(x)                  => live measure 'margin'
            Sales | by Channel | derive x = 2 * customers, y = total(x)                 => live measure 'customers'
            Sales | by Channel | derive x = share(customers), y = total(x)              => 'x' does not add up
            Sales | by Channel | derive x = 1 / sales, y = total(x)                     => 'x' does not add up
            Sales | by Channel, Store | derive x = share(sales, Store), y = total(x)    => 'x' does not add up
            Sales | dice Time.Year = 2020 | across Stock                                => the dice on Time before across does not hold for Stock
            Sales | dice sales > 9 or Product.Item = 1 | by Store | across Stock        => the dice on Product before across
            """)
    void warns(String script, String warning) {
        SHOP.query(script);
        assertThat(WARNINGS).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Sales | by Time.Month | derive x = share(customers), y = running(margin, Time.Year)",
                "Sales | by Time.Month with x = (sales - cost) / 1000 | derive y = running(x, Time.Year)",
                "Sales | by Time.Month with x = margin | derive y = moving_avg(x, Time, 3), z = previous(x, Time.Month)",
                "Sales | by Channel | derive x = margin * sales, y = total(x)",
                "Sales | by Channel | derive x = mean_cost * orders - cost, y = total(x)",
                "Sales | by Channel | derive x = if(margin > 0.5, sales, 0), y = total(x)",
                "Sales | by Time.Month | derive x = share(sales, Time.Year), y = running(x, Time.Year)",
                "Sales | by Channel with x = margin | by Channel with sum(x)",
                "Stock | by Time.Month, Store with x = on_hand | by Time.Month with sum(x)",
                "Sales | dice Channel = 'web' | across Stock",
                "Sales | across Stock | dice Time.Year = 2020",
                "Sales | dice Time.Year = 2020 | across (Stock | dice Time.Year = 2021)"
            })
    void saysNothing(String script) {
        SHOP.query(script);
        assertThat(WARNINGS).isEmpty();
    }
}
