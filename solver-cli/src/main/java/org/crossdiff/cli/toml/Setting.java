package org.crossdiff.cli.toml;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.FormulaException;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A value in a case, with its dotted key and where it was written, so that every refusal can say both. It is a table, a
 * list or a scalar. The members of a list are keyed 1, 2, 3...
 */
public final class Setting {
    public enum Shape {
        TABLE,
        LIST,
        SCALAR
    }

    /** A file and line or, with no line, the file and the override that gave the value. */
    public record Origin(String source, int line, boolean isOverride) {
        Origin at(@Nullable TomlPosition position, @Nullable TomlDraft draft) {
            return position == null
                    ? this
                    : atLine(draft == null ? position.line() : draft.sourceLine(position.line()));
        }

        Origin atLine(int number) {
            return isOverride ? this : new Origin(source, number, false);
        }

        @Override
        public String toString() {
            return line > 0 ? source + ":" + line : source;
        }
    }

    private final String key;
    private final Origin origin;
    private final Shape shape;
    private final Object scalar;
    private final Map<String, Setting> members;
    private Scope scope = Scope.EMPTY;

    private Setting(String key, Origin origin, Shape shape, Object scalar) {
        this.key = key;
        this.origin = origin;
        this.shape = shape;
        this.scalar = scalar;
        this.members = shape == Shape.SCALAR ? Map.of() : new LinkedHashMap<>();
    }

    private Setting(String key, Origin origin, Scalars values) {
        this.key = key;
        this.origin = origin;
        shape = Shape.LIST;
        scalar = shape;
        members = new ListMembers(
                values.size(),
                index -> of(key + "." + (index + 1), origin.atLine(values.line(index)), values.value(index))
                        .bind(scope));
    }

    /** Converts a value of tomlj's, a Java list or {@link Scalars}. */
    public static Setting of(String key, Origin origin, Object value) {
        return of(key, origin, value, null);
    }

    /** Converts what tomlj made of a draft, and puts the draft's runs of numbers back. */
    public static Setting of(String key, Origin origin, Object value, @Nullable TomlDraft draft) {
        if (value instanceof Setting converted) {
            return converted;
        }
        if (value instanceof Scalars values) {
            return new Setting(key, origin, values);
        }
        if (value instanceof TomlArray array) {
            return ofArray(key, origin, array, draft);
        }
        Shape shape = value instanceof TomlTable ? Shape.TABLE : value instanceof List ? Shape.LIST : Shape.SCALAR;
        Setting setting = new Setting(key, origin, shape, shape == Shape.SCALAR ? value : shape);
        if (value instanceof TomlTable table) {
            for (String name : table.keySet()) {
                List<String> path = List.of(name);
                Origin where = origin.at(table.inputPositionOf(path), draft);
                setting.members.put(
                        name, of(setting.keyOf(name), where, Objects.requireNonNull(table.get(path)), draft));
            }
        } else if (value instanceof List<?> list) {
            for (Object member : list) {
                setting.put(String.valueOf(setting.members.size() + 1), origin, member);
            }
        }
        return setting;
    }

    private static Setting ofArray(String key, Origin origin, TomlArray array, @Nullable TomlDraft draft) {
        Scalars values = new Scalars();
        for (int index = 0; index < array.size(); index++) {
            Scalars run = draft == null ? null : draft.run(array.get(index));
            if (run == null) {
                Origin where = origin.at(array.inputPositionOf(index), draft);
                values.add(of(key + "." + (values.size() + 1), where, array.get(index), draft), where.line());
            } else {
                values.addAll(run);
            }
        }
        if (values.size() > array.size()) {
            return new Setting(key, origin, values);
        }
        Setting list = new Setting(key, origin, Shape.LIST, Shape.LIST);
        for (int index = 0; index < values.size(); index++) {
            list.put(String.valueOf(index + 1), origin, values.value(index));
        }
        return list;
    }

    /** Returns a name as TOML spells it in a key. */
    public static String spell(String name) {
        boolean bare = !name.isEmpty();
        for (int i = 0; bare && i < name.length(); i++) {
            char c = name.charAt(i);
            bare = c < 0x80 && (Character.isLetterOrDigit(c) || c == '_' || c == '-');
        }
        return bare ? name : TomlText.quote(name);
    }

    public void put(String name, Origin where, Object value) {
        members.put(name, of(keyOf(name), where, value).bind(scope));
    }

    Setting bind(Scope names) {
        scope = names;
        if (!(members instanceof ListMembers)) {
            members.values().forEach(member -> member.bind(names));
        }
        return this;
    }

    /** Returns a member, after adding it as an empty table if it is missing. */
    public Setting open(String name, Origin where) {
        members.putIfAbsent(name, new Setting(keyOf(name), where, Shape.TABLE, Shape.TABLE).bind(scope));
        return require(name, "");
    }

    public void remove(String name) {
        members.remove(name);
    }

    public String key() {
        return key;
    }

    public Origin origin() {
        return origin;
    }

    public Shape shape() {
        return shape;
    }

    public Object scalar() {
        return scalar;
    }

    /** Returns the members of a table or list, in the order they were written. */
    public Map<String, Setting> members() {
        return members;
    }

    @Nullable
    public Setting find(String name) {
        return members.get(name);
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public Setting require(String name, String remedy) {
        Setting member = members.get(name);
        if (member == null) {
            throw new UserError(origin + ": " + keyOf(name) + ": this key is missing; " + remedy);
        }
        return member;
    }

    /** Returns a member that may be left out, as an empty table if it is. */
    public Setting section(String name) {
        Setting member = members.get(name);
        return member == null ? new Setting(keyOf(name), origin, Shape.TABLE, Shape.TABLE) : member.table();
    }

    public Setting table() {
        if (shape != Shape.TABLE) {
            throw mistyped("a table, as in [" + key + "]");
        }
        return this;
    }

    /** Returns this table, or refuses a key that is not among the known ones. */
    public Setting allow(Collection<String> known) {
        for (Map.Entry<String, Setting> member : table().members.entrySet()) {
            if (!known.contains(member.getKey())) {
                throw member.getValue().fault("unknown key; " + Spelling.suggest(member.getKey(), known));
            }
        }
        return this;
    }

    public Setting allow(String... known) {
        return allow(List.of(known));
    }

    /** Refuses any of the other keys beside the first. */
    public void exclusive(String name, String... others) {
        for (String other : others) {
            Setting member = members.get(other);
            if (member != null && has(name)) {
                throw member.fault("this cannot be given together with " + keyOf(name) + "; remove one of them");
            }
        }
    }

    /** Returns the members of a list; anything else counts as a list of itself. */
    public List<Setting> list() {
        if (members instanceof ListMembers many) {
            return new AbstractList<>() {
                @Override
                public Setting get(int index) {
                    return many.at(index);
                }

                @Override
                public int size() {
                    return many.size();
                }
            };
        }
        return shape == Shape.LIST ? new ArrayList<>(members.values()) : List.of(this);
    }

    public boolean is(String word) {
        return scalar instanceof String text && text.strip().equalsIgnoreCase(word);
    }

    public String text() {
        if (scalar instanceof String text) {
            return text;
        }
        throw mistyped("text in quotes");
    }

    /** Returns a name of the user's choice, which will head columns and label plots. */
    public String name() {
        return checkName(text());
    }

    public String checkName(String name) {
        boolean sound = !name.isBlank() && name.length() <= 200 && name.equals(name.strip());
        for (int i = 0; sound && i < name.length(); i++) {
            sound = !Character.isISOControl(name.charAt(i)) && name.charAt(i) < '\ufffe';
        }
        if (!sound) {
            throw fault("give a name of 1 to 200 characters, with no control characters and no space at either end");
        }
        return name;
    }

    public boolean flag() {
        if (scalar instanceof Boolean value) {
            return value;
        }
        throw mistyped("true or false, without quotes");
    }

    /** It may be written as a formula in parameters. */
    public double number() {
        if (scalar instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        if (!(scalar instanceof String)) {
            throw mistyped("a finite number");
        }
        Formula formula = law();
        if (!formula.isConstant() || !Double.isFinite(formula.at(0, 0, 0, 0))) {
            throw mistyped("a finite number, or a formula in parameters alone");
        }
        return formula.at(0, 0, 0, 0);
    }

    public double positive() {
        if (!(number() > 0)) {
            throw mistyped("a positive number");
        }
        return number();
    }

    public int whole(int least, int most) {
        double whole = Math.rint(number());
        boolean isFormula = scalar instanceof String;
        if (Math.abs(number() - whole) > (isFormula ? 1e-12 * Math.abs(whole) : 0) || whole < least || whole > most) {
            throw mistyped("a whole number from " + least + " to " + most + (isFormula ? ", not " + number() : ""));
        }
        return (int) whole;
    }

    public double[] numbers() {
        List<Setting> list = list();
        double[] numbers = new double[list.size()];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = list.get(index).number();
        }
        return numbers;
    }

    /** Returns which of the words this is, whatever its letter case. */
    public int choice(List<String> words) {
        for (int index = 0; index < words.size(); index++) {
            if (is(words.get(index))) {
                return index;
            }
        }
        throw fault("\"" + Spelling.shorten(text()) + "\" is not known; " + Spelling.suggest(text(), words));
    }

    public <E extends Enum<E>> E choice(E[] constants) {
        List<String> words = new ArrayList<>();
        for (E constant : constants) {
            words.add(constant.name().toLowerCase(Locale.ROOT));
        }
        return constants[choice(words)];
    }

    /** Returns a formula in x, y, z, t and the parameters. */
    public Formula formula() {
        return formula(Map.of());
    }

    /** The same if it may name some others. */
    public Formula formula(Map<String, Formula> given) {
        Formula formula = parse(given);
        if (formula.namesSpecies()) {
            throw fault(
                    "this may depend on x, y, z and t, not on the fraction of a species, as only a friction, a diffusivity, a rate or a flux can; write the value out, or let one species be \"rest\"");
        }
        return formula;
    }

    /** Returns a formula that may name species too. */
    public Formula law() {
        return parse(Map.of());
    }

    /** Returns whether it is words alone, which name no parameter. */
    public boolean isUnknownWord() {
        return scalar instanceof String text
                && text.matches("[\\p{L} ]*")
                && !text.strip().equals("pi")
                && !scope.names().contains(text.strip());
    }

    /** Returns words that stand for its formula in a message. */
    public String label() {
        return key + " = " + Spelling.shorten(TomlText.inline(this)) + " (" + origin + ")";
    }

    private Formula parse(Map<String, Formula> given) {
        if (scalar instanceof Number) {
            return Formula.constant(number());
        }
        if (!(scalar instanceof String text)) {
            throw mistyped("a number, or a formula in quotes");
        }
        try {
            return Formula.parse(
                    Spelling.plainSpaces(text),
                    name -> given.containsKey(name) ? given.get(name) : scope.parameter(name),
                    scope.species);
        } catch (FormulaException e) {
            String unknown = e.unknownName();
            List<String> names = Stream.of(Formula.names(), given.keySet(), scope.names(), scope.species)
                    .flatMap(Collection::stream)
                    .toList();
            throw fault(e.getMessage()
                    + (unknown == null
                            ? ""
                            : unknown.equals("r")
                                    ? "; a radius is written x"
                                    : "; " + Spelling.suggest(unknown, names) + "; or define it under [parameters]"));
        }
    }

    public UserError fault(String problem) {
        return new UserError(this + ": " + problem);
    }

    public UserError mistyped(String wanted) {
        String found = switch (shape) {
            case TABLE -> "a table";
            case LIST -> "a list";
            case SCALAR -> Spelling.shorten(TomlText.inline(this));
        };
        return fault("found " + found + "; give " + wanted);
    }

    /** Returns the place and the key. */
    @Override
    public String toString() {
        return origin + ": " + key;
    }

    private String keyOf(String name) {
        return (key.isEmpty() ? "" : key + ".") + spell(Spelling.shorten(name));
    }
}
