package org.primecube.store;

/** The phrases that messages about the store share. */
final class Words {
    static final String RUN_BUILD = " Run `primecube build` on the model.";

    private Words() {}

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
