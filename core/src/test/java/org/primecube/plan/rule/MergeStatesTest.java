package org.primecube.plan.rule;

import org.junit.jupiter.api.Test;

class MergeStatesTest {
    private final RuleTester rule = new RuleTester(MergeStates.class);

    @Test
    void firesAfterAFilterOnFinerGroups() {
        rule.fires("Sales | by Shop.City | dice amount > 100 | by Shop.Country", """
                (1) scan Sales, grouped by Shop.City: sum(amount)
                (2) filter (1) where 100 < sum(amount)
                (3) group (2) by Shop.Country: sum(amount)
                """);
    }

    @Test
    void doesNotFireAtTheGrainOfTheFilter() {
        rule.doesNotFire("Sales | by Shop.City | dice amount > 100", """
                (1) scan Sales, grouped by Shop.City: sum(amount)
                (2) filter (1) where 100 < sum(amount)
                """);
    }
}
