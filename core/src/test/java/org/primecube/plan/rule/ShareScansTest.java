package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class ShareScansTest {
    private final RuleTester rule = new RuleTester(ShareScans.class);

    @Test
    void firesOnACoarserResult() {
        rule.fires("Sales | by Shop.City; Sales | by Shop.Country", """
                (1) scan Sales, grouped by Shop.City: sum(amount)

                (1) scan Sales, grouped by Shop.City: sum(amount)
                (2) group (1) by Shop.Country: sum(amount)
                """);
    }

    @Test
    void firesOnSubtotals() {
        rule.fires("Sales | by Shop.Country, Time.Year | totals", """
                (1) scan Sales, grouped by Shop.Country, Time.Year: sum(amount)
                (2) group (1) by Shop.Country: sum(amount)
                (3) group (1) by all: sum(amount)
                """);
    }

    @Test
    void doesNotFireOnSubtotalsOfAHugeTable() {
        rule.doesNotFire("Sales | by Customer.Id, Time.Year | totals", """
                (1) scan Sales, grouped by Customer.Id, Time.Year: sum(amount)
                (2) scan Sales, grouped by Customer.Id: sum(amount)
                (3) scan Sales, grouped by all: sum(amount)
                """);
    }

    @Test
    void doesNotFireOnOtherFacts() {
        rule.doesNotFire("Sales | by Shop.City; Sales | dice Time.Year = 2024 | by Shop.Country", """
                (1) scan Sales, grouped by Shop.City: sum(amount)

                (1) scan Sales where Time.Year = 2024, grouped by Shop.Country: sum(amount)
                """);
    }
}
