package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class AttachTotalsTest {
    private final RuleTester rule = new RuleTester(AttachTotals.class);

    @Test
    void firesAndJoinsBackACoarserTotal() {
        rule.fires("Sales | by Shop.City | derive part = share(amount, Shop.Country)", """
                (1) scan Sales, grouped by Shop.City: sum(amount)
                (2) total (1) by Shop.Country and join back: sum(amount)
                """);
    }

    @Test
    void firesAndGroupsAtTheWantedGrain() {
        rule.fires("Sales | by Shop.City with local = amount | by Shop.Country with avg(local)", """
                (1) scan Sales, grouped by Shop.City: sum(amount)
                (2) group (1) by Shop.Country: sum(sum(amount)), sum(not(is null(sum(amount))))
                """);
    }

    @Test
    void doesNotFireWithoutMeasures() {
        rule.doesNotFire("Budget | dice Shop.Country = 'fr' | facts", """
                (1) read the facts of Budget where Shop.Country = 'fr'
                """);
    }
}
