package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class GroupByArgumentTest {
    private final RuleTester rule = new RuleTester(GroupByArgument.class);

    @Test
    void firesOnADistinctCountOfText() {
        rule.fires("Orders | by Shop.Country with units, coupons", """
                (1) scan Orders, grouped by Shop.Country: sum(units)
                (2) scan Orders, grouped by Shop.Country, coupon
                (3) group (2) by Shop.Country: count(coupon)
                (4) join (1) with (3) on Shop.Country
                """);
    }

    @Test
    void firesOnASumOfQuotients() {
        rule.fires("Orders | by Shop.Country with prices", """
                (1) scan Orders, grouped by Shop.Country
                (2) scan Orders, grouped by Shop.Country, units: sum(amount)
                (3) group (2) by Shop.Country: sum(amount / units)
                (4) join (1) with (3) on Shop.Country
                """);
    }

    @Test
    void doesNotFireOnADistinctCountOfNumbers() {
        rule.doesNotFire("Orders | by Shop.Country with sizes", """
                (1) scan Orders, grouped by Shop.Country: count_distinct(units)
                """);
    }
}
