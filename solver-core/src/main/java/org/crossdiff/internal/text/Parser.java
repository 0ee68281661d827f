package org.crossdiff.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Program;
import org.crossdiff.internal.formula.Step;
import org.jspecify.annotations.Nullable;

/** Reads a formula by recursive descent. From loosest to tightest: or, and, not, comparisons, + -, * /, sign, ^. */
final class Parser {
    private static final List<Op> NAMED = List.of(
            Op.X, Op.Y, Op.Z, Op.T, Op.IF, Op.SIN, Op.COS, Op.TAN, Op.EXP, Op.LOG, Op.SQRT, Op.ABS, Op.MIN, Op.MAX,
            Op.TANH, Op.ERF, Op.FLOOR);

    private static final List<String> COMPARISONS = List.of("<=", ">=", "==", "!=", "<", ">");
    private static final char END = '\uffff';

    private final String text;
    private final Function<String, @Nullable Formula> given;
    private final List<String> species;
    private final Program program = new Program();
    private int position;
    private int depth;

    Parser(String text, Function<String, @Nullable Formula> given, List<String> species) {
        this.species = species;
        this.given = given;
        this.text = text;
    }

    static List<String> names() {
        List<String> names = new ArrayList<>(List.of("pi", "and", "or", "not"));
        for (Op op : NAMED) {
            names.add(op.name().toLowerCase(Locale.ROOT));
        }
        return names;
    }

    Formula parse() {
        if (text.length() > Formula.MAX_LENGTH) {
            throw fault("the formula is longer than the limit of " + Formula.MAX_LENGTH + " characters; shorten it");
        }
        int result = disjunction();
        skipSpaces();
        if (position < text.length()) {
            throw fault(unexpected());
        }
        return new Formula(program.stepsFor(result));
    }

    private int disjunction() {
        int result = conjunction();
        while (takeWord("or")) {
            result = program.add(Op.OR, result, conjunction());
        }
        return result;
    }

    private int conjunction() {
        int result = negation();
        while (takeWord("and")) {
            result = program.add(Op.AND, result, negation());
        }
        return result;
    }

    private int negation() {
        int negations = 0;
        while (takeWord("not")) {
            negations++;
        }
        int result = comparison();
        for (; negations > 0; negations--) {
            result = not(result);
        }
        return result;
    }

    private int not(int operand) {
        return program.add(Op.IF, operand, program.constant(0), program.constant(1));
    }

    private int comparison() {
        int left = sum();
        String symbol = takeComparison();
        if (symbol.isEmpty()) {
            return left;
        }
        int right = sum();
        int after = position;
        if (!takeComparison().isEmpty()) {
            position = after;
            throw fault("comparisons do not chain; write a < x and x < b");
        }
        return switch (symbol) {
            case "<" -> program.add(Op.LESS, left, right);
            case ">" -> program.add(Op.LESS, right, left);
            case "<=" -> program.add(Op.AT_MOST, left, right);
            case ">=" -> program.add(Op.AT_MOST, right, left);
            case "==" -> program.add(Op.EQUAL, left, right);
            default -> not(program.add(Op.EQUAL, left, right));
        };
    }

    private int sum() {
        int result = product();
        while (peek() == '+' || peek() == '-') {
            Op op = text.charAt(position++) == '+' ? Op.ADD : Op.SUBTRACT;
            result = program.add(op, result, product());
        }
        return result;
    }

    private int product() {
        int result = signed();
        while (peek() == '*' || peek() == '/') {
            if (text.startsWith("**", position)) {
                throw fault("write ^ for a power");
            }
            Op op = text.charAt(position++) == '*' ? Op.MULTIPLY : Op.DIVIDE;
            result = program.add(op, result, signed());
        }
        return result;
    }

    /** Every recursion passes through here, so this is where depth is counted. */
    private int signed() {
        if (depth++ > Formula.MAX_DEPTH) {
            throw fault("the formula nests deeper than the limit of " + Formula.MAX_DEPTH + "; flatten it");
        }
        boolean negative = false;
        while (peek() == '+' || peek() == '-') {
            negative ^= text.charAt(position++) == '-';
        }
        int result = primary();
        if (take("^")) {
            result = program.add(Op.POWER, result, signed());
        }
        depth--;
        return negative ? program.add(Op.NEGATE, result) : result;
    }

    private int primary() {
        char next = peek();
        if (isDigit(next) || next == '.') {
            return number();
        }
        if (Character.isLetter(next)) {
            return named();
        }
        if (!take("(")) {
            throw fault((next == END ? "the formula ends" : "found '" + next + "'")
                    + " where a number, a name or ( is needed");
        }
        int result = disjunction();
        close();
        return result;
    }

    private int number() {
        int start = position;
        while (isDigit(current()) || current() == '.') {
            position++;
        }
        if (current() == 'e' || current() == 'E') {
            position++;
            position += current() == '+' || current() == '-' ? 1 : 0;
            while (isDigit(current())) {
                position++;
            }
        }
        double value;
        try {
            value = Double.parseDouble(text.substring(start, position));
        } catch (NumberFormatException malformed) {
            value = Double.NaN;
        }
        if (!Double.isFinite(value)) {
            position = start;
            throw fault("this is not a finite number; write one like 0.25 or 1e-3");
        }
        return program.constant(value);
    }

    private int named() {
        int start = position;
        while (isNamePart(current())) {
            position++;
        }
        String name = text.substring(start, position);
        Formula known = given.apply(name);
        if (known != null) {
            return known.copyInto(program);
        }
        if (name.equals("pi")) {
            return program.constant(Math.PI);
        }
        for (Op op : NAMED) {
            if (op.name().toLowerCase(Locale.ROOT).equals(name)) {
                return op.operands == 0 ? program.add(op, 0) : call(op, name, start);
            }
        }
        if (name.equals("fraction") && take("(")) {
            return quotedSpecies();
        }
        if (species.contains(name) && !names().contains(name)) {
            return fraction(name);
        }
        position = start;
        if (names().contains(name)) {
            throw fault("found '" + name + "' where a number, a name or ( is needed; add brackets or an operand");
        }
        String shown = name.substring(0, Math.min(name.length(), 40));
        throw new FormulaException(text, start, "unknown name '" + shown + "'", shown);
    }

    private int quotedSpecies() {
        char quote = peek();
        int end = quote == '"' || quote == '\'' ? text.indexOf(quote, position + 1) : -1;
        String name = end < 0 ? "" : text.substring(position + 1, end);
        if (!species.contains(name)) {
            throw fault("write the name of a species in quotes here, one of " + species);
        }
        position = end + 1;
        close();
        return fraction(name);
    }

    private int fraction(String name) {
        return program.copy(new Step(Op.INPUT, 0, 0, 0, species.indexOf(name)), new int[0]);
    }

    private int call(Op op, String name, int start) {
        if (!take("(")) {
            throw fault("write the argument of " + name + " in brackets");
        }
        List<Integer> arguments = new ArrayList<>();
        do {
            arguments.add(disjunction());
        } while (take(","));
        close();
        boolean folds = op == Op.MIN || op == Op.MAX;
        if (folds ? arguments.size() < 2 : arguments.size() != op.operands) {
            position = start;
            throw fault("give " + name + " " + op.operands + (folds ? " or more" : "")
                    + (op.operands > 1 ? " arguments" : " argument") + ", not " + arguments.size());
        }
        if (op == Op.IF) {
            return program.add(op, arguments.get(0), arguments.get(1), arguments.get(2));
        }
        return folds ? tournament(op, arguments) : program.add(op, arguments.get(0));
    }

    /** Pairs the arguments off in a balanced tree, so that bounds can drop whole branches, and switches stay short. */
    private int tournament(Op op, List<Integer> arguments) {
        int half = arguments.size() / 2;
        return half == 0
                ? arguments.get(0)
                : program.add(
                        op,
                        tournament(op, arguments.subList(0, half)),
                        tournament(op, arguments.subList(half, arguments.size())));
    }

    private void close() {
        if (!take(")")) {
            throw fault(peek() == END ? "a bracket is still open; add )" : unexpected());
        }
    }

    /** Explains what stands where an operator or the end should be. */
    private String unexpected() {
        char next = peek();
        return switch (next) {
            case ')' -> "this bracket closes nothing; remove it";
            case ',' -> "a comma only separates arguments; write decimals with a point";
            case '=' -> "write == to compare";
            case '&', '|', '!' -> "write and, or, not in words";
            default ->
                isNamePart(next) || next == '('
                        ? "an operator is missing; write * to multiply"
                        : "'" + next + "' is not an operator; use + - * / ^ or a comparison";
        };
    }

    private String takeComparison() {
        for (String symbol : COMPARISONS) {
            if (take(symbol)) {
                return symbol;
            }
        }
        return "";
    }

    private boolean takeWord(String word) {
        skipSpaces();
        int end = position + word.length();
        return (end >= text.length() || !isNamePart(text.charAt(end))) && take(word);
    }

    private boolean take(String symbol) {
        skipSpaces();
        boolean found = text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    private char peek() {
        skipSpaces();
        return current();
    }

    private char current() {
        return position < text.length() ? text.charAt(position) : END;
    }

    private void skipSpaces() {
        while (Character.isWhitespace(current()) || Character.isSpaceChar(current())) {
            position++;
        }
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isNamePart(char c) {
        return Character.isLetterOrDigit(c) || c == '_';
    }

    private FormulaException fault(String problem) {
        return new FormulaException(text, position, problem, null);
    }
}
