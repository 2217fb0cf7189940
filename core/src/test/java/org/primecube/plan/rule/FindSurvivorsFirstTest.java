package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class FindSurvivorsFirstTest {
    private final RuleTester rule = new RuleTester(FindSurvivorsFirst.class);

    @Test
    void firesWhereOneTableWouldBeHuge() {
        rule.fires("Sales | by Customer.Id | dice amount > 100 | by Product.Brand", """
                (1) scan Sales, grouped by Customer.Id: sum(amount)
                (2) filter (1) where 100 < sum(amount)
                (3) scan Sales where Customer.Id is among the rows that are left, grouped by Product.Brand: sum(amount)
                """);
    }

    @Test
    void doesNotFireWhereOneTableIsSmall() {
        rule.doesNotFire("Sales | by Shop.Country | dice amount > 100 | by Product.Brand", """
                (1) scan Sales, grouped by Product.Brand, Shop.Country: sum(amount)
                (2) total (1) by Shop.Country and join back: sum(amount)
                (3) filter (2) where 100 < sum(amount)
                (4) group (3) by Product.Brand: sum(amount)
                """);
    }
}
