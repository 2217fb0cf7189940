package org.primecube.io.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.script.Secrets;

/**
 * A JDBC URL with its password moved into the options. Spark and the drivers quote the URL in errors and logs, also on
 * the executors, where we cannot mask it.
 */
final class JdbcLogin {
    private static final Pattern IN_QUERY = Pattern.compile("(?i)(?<=[?&])password=([^&]*)&?");
    private static final Pattern IN_LIST = Pattern.compile("(?i)(?<=[;:])password=(?:\\{((?:[^}]|}})*+)}|([^;]*));?");
    private static final Pattern USER_INFO = Pattern.compile("(?<=://)([^/:@;?]+):(?!\\d{1,5}[/;?])([^/]*)@");
    private static final Pattern ORACLE =
            Pattern.compile("(?i)(?<=^jdbc:oracle:(?:thin|oci):)([^/@]+)/\"?(.*?)\"?(?=@[^@]*$)");

    private final String written;
    private final Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private String url;

    JdbcLogin(String url, Map<String, String> given) {
        this.written = url;
        this.url = url;
        options.putAll(given);
        Matcher query = IN_QUERY.matcher(url);
        Matcher list = IN_LIST.matcher(url);
        if (query.find()) {
            options.put("password", decode(query.group(1)));
            this.url = query.replaceFirst("").replaceFirst("[?&]$", "");
        } else if (list.find()) {
            options.put("password", list.group(1) != null ? list.group(1).replace("}}", "}") : list.group(2));
            this.url = list.replaceFirst("").replaceFirst(":$", "");
        }
        lift(USER_INFO, JdbcLogin::decode);
        lift(ORACLE, UnaryOperator.identity());
    }

    private void lift(Pattern login, UnaryOperator<String> decode) {
        Matcher found = login.matcher(url);
        if (found.find()) {
            options.put("user", decode.apply(found.group(1)));
            options.put("password", decode.apply(found.group(2)));
            url = found.replaceFirst("");
        }
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }

    String url() {
        return url;
    }

    Map<String, String> options() {
        return new HashMap<>(options);
    }

    /** A driver's message, without any password of this login. */
    String hide(String message) {
        String shown = message.replace(written, url);
        for (Map.Entry<String, String> option : options.entrySet()) {
            if (Secrets.isKey(option.getKey()) && !option.getValue().isEmpty()) {
                shown = shown.replace(option.getValue(), "***");
            }
        }
        return Secrets.hide(shown);
    }
}
