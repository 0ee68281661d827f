package org.crossdiff.cli.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Scope;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.internal.mesh.MeshWork;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.model.InvalidInputException;

/** Reads case files. */
public final class CaseFile {
    private static final List<String> SECTIONS = List.of(
            "parameters",
            "species",
            "concentration",
            "friction",
            "diffusivity",
            "gas",
            "activity",
            "mesh",
            "material",
            "flow",
            "initial",
            "time",
            "solver",
            "output",
            "boundary",
            "reaction",
            "probe");

    private CaseFile() {}

    /** Reads a case, with {@code KEY=VALUE} overrides applied in order. Throws {@link UserError} on any fault. */
    public static Case read(Path file, List<String> sets) {
        return read(file, sets, Ranks.ONE, MeshWork.silent());
    }

    /** The same for ranks that read it together. Some faults may show on one alone. */
    public static Case read(Path file, List<String> sets, Ranks ranks, MeshWork work) {
        Case input = readToResume(file, sets, ranks, work);
        input.requireStart();
        return input;
    }

    /** Like {@link #read}, but accepts a start table whose rows fit no cells, as a checkpoint takes its place. */
    public static Case readToResume(Path file, List<String> sets, Ranks ranks, MeshWork work) {
        List<String> notices = new ArrayList<>();
        String text = ranks.together(() -> TomlText.read(file, notices));
        try {
            return ranks.together(() -> read(new Context(file, ranks, work), text, sets, notices));
        } catch (UserError asWritten) {
            if (text.indexOf(Spelling.NO_BREAK_SPACE) < 0) {
                throw asWritten;
            }
            // Text pasted from a page or a word processor has them where a name or a path has plain spaces.
            notices.add(file + ": the no-break spaces in quotes fit no name, so they were read as plain spaces");
            try {
                return ranks.together(
                        () -> read(new Context(file, ranks, work), Spelling.plainSpaces(text), sets, notices));
            } catch (UserError withPlainSpaces) {
                throw asWritten;
            }
        }
    }

    private static Case read(Context context, String text, List<String> sets, List<String> notices) {
        Path file = context.caseFile();
        context.notices().addAll(notices);
        Setting root = TomlText.settings(text, new Setting.Origin(file.toString(), 0, false));
        try {
            for (String set : sets) {
                Scope.bind(root);
                Overrides.apply(root, set);
            }
            Scope scope = Scope.bind(root);
            scope.check();
            Case read = new Case(file, root.allow(SECTIONS), context);
            // The builder checks the remaining values, so that no later use of the case can meet a bad one.
            read.builder();
            for (Setting unused : scope.unused()) {
                if (unused.origin().isOverride()) {
                    throw unused.fault("no formula names this parameter, so setting it would change nothing; "
                            + Spelling.suggest(
                                    unused.key().substring("parameters.".length()),
                                    scope.names().stream()
                                            .filter(name -> !unused.key().equals("parameters." + name))
                                            .toList()));
                }
                context.notices().add(unused + ": no formula names this parameter");
            }
            return read;
        } catch (InvalidInputException e) {
            throw locate(root, e);
        }
    }

    /** Follows the refusal's dotted name as far as the case has it; names may hold dots themselves. */
    static UserError locate(Setting root, InvalidInputException fault) {
        Setting found = root;
        String rest = fault.setting() + ".";
        for (boolean deeper = true; deeper; ) {
            String matched = "";
            Setting parent = found;
            for (Map.Entry<String, Setting> member : parent.members().entrySet()) {
                Setting own = member.getValue().find("name");
                String name =
                        (parent.shape() == Setting.Shape.LIST && own != null ? own.scalar() : member.getKey()) + ".";
                if (name.length() > matched.length() && rest.startsWith(name)) {
                    matched = name;
                    found = member.getValue();
                }
            }
            rest = rest.substring(matched.length());
            deeper = !matched.isEmpty();
        }
        // Where a whole table is at fault, the file that it names is the thing to mend.
        Setting file = rest.isEmpty() ? found.find(found.has("image") ? "image" : "file") : null;
        return new UserError(
                (file == null ? found : file).origin() + ": " + fault.setting() + ": " + fault.getMessage());
    }
}
