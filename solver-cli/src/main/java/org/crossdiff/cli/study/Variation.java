package org.crossdiff.cli.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Text;

/** One {@code --vary} of a sweep: a key as it was typed, and the text of each of its values. */
record Variation(String key, List<String> values) {
    static final int MAX_RUNS = 1_000_000;
    private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?)";
    private static final Pattern RANGE = Pattern.compile(NUMBER + ":" + NUMBER + ":(\\d{1,9})(:log)?");
    /** Rounds 0.30000000000000004 to what was meant. */
    private static final MathContext DIGITS = new MathContext(14);

    static Variation parse(String flag) {
        List<String> sides = split(flag, '=');
        if (sides.size() < 2) {
            throw fault(flag, "there are no values");
        }
        List<String> values = new ArrayList<>();
        for (String item : split(flag.substring(sides.get(0).length() + 1), ',')) {
            Matcher range = RANGE.matcher(item.strip());
            if (range.matches()) {
                values.addAll(expand(range, flag));
            } else if (item.isBlank() || item.strip().matches(NUMBER + "(:|\\.\\.).*")) {
                throw fault(flag, "\"" + item + "\" is neither a value nor a range");
            } else {
                values.add(item.strip());
            }
        }
        return new Variation(sides.get(0).strip(), values);
    }

    /** Returns the values as numbers, if all are. A list of one counts, as for the cells of a line. */
    Optional<double[]> numbers() {
        return values.stream().allMatch(value -> value.matches("\\[?" + NUMBER + "]?"))
                ? Optional.of(values.stream()
                        .mapToDouble(value -> Double.parseDouble(value.replaceAll("[\\[\\]]", "")))
                        .toArray())
                : Optional.empty();
    }

    /** Refuses keys of which two set the same value. A pair may be named either way round, and by its friction or its diffusivity. */
    static void requireDistinct(List<String> keys) {
        Map<List<String>, String> seen = new HashMap<>();
        for (String key : keys) {
            List<String> path = split(key, '.').stream()
                    .map(name -> name.strip().replaceAll("^[\"']|[\"']$", ""))
                    .toList();
            boolean isPair =
                    path.size() == 3 && List.of("friction", "diffusivity").contains(path.get(0));
            String earlier = seen.put(
                    isPair
                            ? Stream.concat(Stream.of(""), path.stream().skip(1).sorted())
                                    .toList()
                            : path,
                    key);
            if (earlier != null) {
                throw new UserError("--vary " + earlier + " and --vary " + key + " set the same value; keep one");
            }
        }
    }

    static boolean isNumber(String text) {
        return text.matches(NUMBER);
    }

    /** Splits outside quotes and brackets. */
    static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        char quote = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (quote != 0) {
                at += c == '\\' && quote == '"' ? 1 : 0;
                quote = c == quote ? 0 : quote;
            } else if (c == separator && depth == 0) {
                parts.add(text.substring(start, at));
                start = at + 1;
            } else {
                quote = c == '"' || c == '\'' ? c : 0;
                depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static List<String> expand(Matcher range, String flag) {
        double from = Double.parseDouble(range.group(1));
        double to = Double.parseDouble(range.group(2));
        int count = Integer.parseInt(range.group(3));
        boolean isLog = range.group(4) != null;
        if (count < 2 || count > MAX_RUNS || !Double.isFinite(to - from)) {
            throw fault(flag, "a range needs finite ends, and a count from 2 to " + MAX_RUNS);
        }
        if (isLog && !(to / from > 0 && Double.isFinite(to / from))) {
            throw fault(flag, "a logarithmic range cannot reach or cross 0");
        }
        return IntStream.range(0, count)
                .mapToObj(k -> isLog
                        ? BigDecimal.valueOf(from * StrictMath.pow(to / from, (double) k / (count - 1)))
                                .round(DIGITS)
                        : BigDecimal.valueOf(from)
                                .multiply(BigDecimal.valueOf(count - 1L - k))
                                .add(BigDecimal.valueOf(to).multiply(BigDecimal.valueOf(k)))
                                .divide(BigDecimal.valueOf(count - 1L), DIGITS))
                .map(value -> Text.number(value.doubleValue()).replaceFirst("\\.0$", ""))
                .toList();
    }

    private static UserError fault(String flag, String problem) {
        return new UserError("--vary " + Spelling.shorten(flag) + ": " + problem
                + "; write KEY=1,2,5, KEY=FROM:TO:COUNT or KEY=FROM:TO:COUNT:log");
    }
}
