package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class SplitScanTest {
    private final RuleTester rule = new RuleTester(SplitScan.class).with(GroupByArgument.class);

    @Test
    void firesWhereTheRestSharesThePass() {
        rule.fires("Orders | by Shop.Country with units, coupons", """
                (1) scan Orders, grouped by Shop.Country: sum(units)
                (2) scan Orders, grouped by Shop.Country, coupon
                (3) group (2) by Shop.Country: count(coupon)
                (4) join (1) with (3) on Shop.Country
                """);
    }

    @Test
    void doesNotFireWhereTheRestNeedsItsOwnPass() {
        rule.doesNotFire("Orders | by Shop.Country with typical, coupons", """
                (1) scan Orders, grouped by Shop.Country: percentile(units), count_distinct(coupon)
                """);
    }
}
