package org.primecube.init;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.primecube.script.Name;

/** A column's or table's name as lower-case words, and what they suggest in English. The data decides what is sound. */
record Phrase(List<String> words) {
    private static final String BOUNDARY =
            "[^\\p{L}\\p{M}\\p{Nd}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})"
                    + "|(?<=\\p{L}{4})(?<!whis)(?=(?i:key)$)";
    private static final Set<String> KEYS = words("id key code no nr num number sk fk pk ref sku uuid");
    private static final Set<String> SURROGATES = words("id key sk fk pk uuid");
    private static final Set<String> TRADE_NAMES = words("brand make manufacturer supplier vendor");
    private static final Set<String> CAPTIONS = words("name title label description desc");
    private static final Set<String> PROSE =
            words("comment note remark address street phone telephone fax email mail url password");
    private static final Set<String> AMOUNTS = words(
            "amount amt qty quantity unit count total sale revenue cost profit tax value weight volume duration fee");
    private static final Set<String> RATES = words(
            "price rate ratio percent percentage pct score rating avg average mean temperature age latitude longitude");
    private static final Set<String> CATEGORIES = words("type kind status center centre band date day weekday hour");
    private static final Set<String> ORDINALS = words("position ordinal sort sequence seq");

    static Phrase of(String name) {
        return new Phrase(Arrays.stream(name.split(BOUNDARY, -1))
                .filter(word -> !word.isEmpty())
                .map(Name::fold)
                .toList());
    }

    static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }

    boolean isEmpty() {
        return words.isEmpty();
    }

    /** {@code store_id} */
    boolean isKey() {
        return endsIn(KEYS) && !startsWith(of("num")) && !startsWith(of("number of"));
    }

    /** A key that says nothing to a reader, unlike a postal code. */
    boolean isSurrogate() {
        return endsIn(SURROGATES);
    }

    /** A brand that two departments sell is one brand, and no pair of namesakes. */
    boolean isTradeName() {
        return mentions(TRADE_NAMES);
    }

    /** {@code store_name} */
    boolean isCaption() {
        return endsIn(CAPTIONS);
    }

    /** Text that nobody groups by. */
    boolean isProse() {
        return !isSurrogate()
                && mentions(PROSE)
                && !isCategory()
                && Rung.of(this).isEmpty();
    }

    boolean isQuantity() {
        return !isKey() && !isCategory() && (mentions(AMOUNTS) || isRate());
    }

    /** A number that nobody adds up: {@code cost_center}, or {@code order_date} written as 20140105. */
    boolean isCategory() {
        return endsIn(CATEGORIES) && !words.contains("per");
    }

    /** A quantity whose sum means nothing. */
    boolean isRate() {
        return mentions(RATES) && !mentions(words("total extended sum"));
    }

    boolean isOrdinal() {
        return mentions(ORDINALS);
    }

    /** What it is the key or the caption of: {@code store} for {@code store_id}, and nothing for {@code id}. */
    Phrase stem() {
        return isKey() || isCaption() ? new Phrase(words.subList(0, words.size() - 1)) : this;
    }

    Phrase singular() {
        return new Phrase(words.stream().map(Phrase::singular).toList());
    }

    boolean startsWith(Phrase start) {
        return start.words.size() <= words.size()
                && singular().words.subList(0, start.words.size()).equals(start.singular().words);
    }

    /** Whether its last words spell the other, however they are divided: {@code home_zip_area} and {@code ziparea}. */
    boolean endsWith(Phrase end) {
        for (int first = 0; first < words.size(); first++) {
            if (from(first).letters().equals(end.letters())) {
                return true;
            }
        }
        return false;
    }

    /** Without the words that it starts with, unless none would be left. */
    Phrase less(Phrase start) {
        return startsWith(start) && start.words.size() < words.size() ? from(start.words.size()) : this;
    }

    Phrase without(Set<String> dropped) {
        return new Phrase(words.stream().filter(word -> !dropped.contains(word)).toList());
    }

    Phrase then(Phrase other) {
        return new Phrase(Stream.concat(words.stream(), other.words.stream()).toList());
    }

    Phrase or(Phrase other) {
        return isEmpty() ? other : this;
    }

    String letters() {
        return String.join("", singular().words);
    }

    String camelCase() {
        return words.stream()
                .map(word -> Character.toString(Character.toTitleCase(word.codePointAt(0)))
                        + word.substring(word.offsetByCodePoints(0, 1)))
                .collect(joining());
    }

    String snakeCase() {
        return String.join("_", words);
    }

    private Phrase from(int first) {
        return new Phrase(words.subList(first, words.size()));
    }

    private boolean endsIn(Set<String> kind) {
        return !isEmpty() && kind.contains(words.get(words.size() - 1));
    }

    private boolean mentions(Set<String> kind) {
        return singular().words.stream().anyMatch(word -> kind.contains(word.replaceFirst("\\d+$", "")));
    }

    private static String singular(String word) {
        return word.length() <= 3
                ? word
                : word.replaceFirst("(?<!ser|spec|mov)ies$", "y").replaceFirst("(?<=ss|ch|sh|x)es$|(?<![sui])s$", "");
    }
}
