package org.crossdiff.cli.toml;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.TextFile;
import org.crossdiff.cli.input.UserError;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;

/** From TOML text to settings, and back. */
public final class TomlText {
    public static final int MAX_BYTES = 16 << 20;
    public static final int MAX_NESTING = 16;

    private TomlText() {}

    public static TomlParseResult parse(String text) {
        return Toml.parse(text, TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING));
    }

    /** Returns the text of a case file, with its lines ended by LF. */
    public static String read(Path file, List<String> notices) {
        StringBuilder text = new StringBuilder();
        try (TextFile lines = new TextFile(file, MAX_BYTES)) {
            boolean guessed = false;
            for (String line = lines.next(); line != null; line = lines.next()) {
                text.append(line).append('\n');
                if (!guessed && lines.firstLegacyLine() > 0 && !isAsciiBeforeComment(line)) {
                    guessed = true;
                    notices.add(file + ":" + lines.number() + ": the file is not UTF-8, so it was read as Windows-1252;"
                            + " save it as UTF-8 if a name comes out wrong");
                }
            }
        }
        return text.toString();
    }

    /** Parses a whole case, or refuses its first error. */
    public static Setting settings(String text, Setting.Origin origin) {
        TomlDraft draft = new TomlDraft(text);
        TomlParseResult result = parse(draft.text());
        if (!result.hasErrors()) {
            return Setting.of("", origin, result, draft);
        }
        TomlParseError error = result.errors().get(0);
        int number = draft.sourceLine(error.position().line());
        String line = text.lines().skip(number - 1L).findFirst().orElse("").strip();
        String kind = result.isEmpty() ? otherKindOfFile(Spelling.shorten(line)) : "";
        throw new UserError(origin.atLine(number) + ": in '" + Spelling.shorten(line) + "': "
                + (kind.isEmpty() ? withSourceLines(brief(error), draft) + "; " + remedy(line, error) : kind));
    }

    private static String withSourceLines(String message, TomlDraft draft) {
        return Pattern.compile("line ([1-9][0-9]{0,8}), column [0-9]+")
                .matcher(message)
                .replaceAll(place -> "line " + draft.sourceLine(Integer.parseInt(place.group(1))));
    }

    private static String otherKindOfFile(String firstLine) {
        if (firstLine.startsWith("$MeshFormat")) {
            return "this is a Gmsh mesh, not a case; name a TOML case file, which can give the mesh as mesh.file";
        }
        return firstLine.matches("[^=\\[{]*[,;\t|][^=]*|[-+.\\deE ]+ [-+.\\deE]+")
                ? "this looks like a table, not a case; name a TOML case file, which can give the table as initial.file"
                : "";
    }

    /** Writes a case so that it reads back the same. */
    public static String write(Setting root) {
        StringBuilder values = new StringBuilder();
        StringBuilder tables = new StringBuilder();
        for (Map.Entry<String, Setting> entry : root.members().entrySet()) {
            Setting setting = entry.getValue();
            String name = Setting.spell(entry.getKey());
            List<Setting> list = setting.list();
            if (list.isEmpty() || list.get(0).shape() != Setting.Shape.TABLE) {
                values.append(name).append(" = ").append(inline(setting)).append('\n');
                continue;
            }
            for (Setting table : list) {
                tables.append(setting.shape() == Setting.Shape.LIST ? "\n[[" + name + "]]\n" : "\n[" + name + "]\n");
                writeMembers("", table, tables);
            }
        }
        return values.append(tables).toString();
    }

    public static String inline(Setting setting) {
        if (setting.scalar() instanceof String text) {
            return quote(text);
        }
        if (setting.shape() == Setting.Shape.SCALAR) {
            return setting.scalar().toString();
        }
        boolean table = setting.shape() == Setting.Shape.TABLE;
        StringBuilder joined = new StringBuilder(table ? "{" : "[");
        for (Map.Entry<String, Setting> member : setting.members().entrySet()) {
            joined.append(joined.length() > 1 ? ", " : "")
                    .append(table ? Setting.spell(member.getKey()) + " = " : "")
                    .append(inline(member.getValue()));
        }
        return joined.append(table ? '}' : ']').toString();
    }

    /** Escapes as tomlj does, except letters and digits, which the user should recognise. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int point = text.codePointAt(at);
            String character = Character.toString(point);
            boolean legible = Character.isLetterOrDigit(point) || Character.getType(point) == Character.OTHER_NUMBER;
            quoted.append(legible ? character : Toml.tomlEscape(character));
        }
        return quoted.append('"').toString();
    }

    public static String brief(TomlParseError error) {
        String message = String.valueOf(error.getMessage());
        return message.length() > 200 ? message.substring(0, 200) + "..." : message;
    }

    private static void writeMembers(String prefix, Setting table, StringBuilder into) {
        for (Map.Entry<String, Setting> member : table.members().entrySet()) {
            String name = prefix + Setting.spell(member.getKey());
            Setting value = member.getValue();
            if (value.shape() == Setting.Shape.TABLE && !value.members().isEmpty()) {
                writeMembers(name + ".", value, into);
            } else {
                into.append(name).append(" = ").append(inline(value)).append('\n');
            }
        }
    }

    private static boolean isAsciiBeforeComment(String line) {
        for (int i = 0; i < line.length() && line.charAt(i) != '#'; i++) {
            if (line.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    private static String remedy(String whole, TomlParseError error) {
        String line = Spelling.shorten(whole).replaceFirst("#.*", "");
        if (brief(error).contains("previously defined")) {
            return "give each key and table once";
        }
        if (line.matches("([^=]*=\\s*\\[)?[-+.\\deE,\\s]*\\d[\\s,\\].]*")) {
            return "put a comma between the numbers of a list, and write each as in 2, 0.5 or 1e-3";
        }
        if (line.matches(".*[\u2018\u2019\u201c\u201d\u2212\u2013].*")) {
            return "replace typographic quotes and dashes with plain \" and -";
        }
        if (line.contains("\\")) {
            return "write paths with / or in 'single quotes'";
        }
        if (line.matches("[^=]*=\\s*-?(\\d+,\\d+|\\.\\d+|\\d+\\.)([eE][-+]?\\d+)?\\s*")) {
            return "write a number with a decimal point and digits on both sides, as in 0.5";
        }
        return "write TOML: key = value, with text, formulas and unusual names in \"quotes\"";
    }
}
