package org.crossdiff.cli.casefile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.TextFile;
import org.crossdiff.cli.toml.Fingerprint;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.mesh.MeshWork;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/** What the readers of one case share: where its files are, and what the user should be told. */
final class Context {
    private final Path caseFile;
    private final Ranks ranks;
    private final MeshWork meshWork;
    private final List<String> notices = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final Fingerprint contents = new Fingerprint();

    private OptionalDouble concentration = OptionalDouble.empty();
    private boolean usesMoles;
    private @Nullable Setting firstVaryingInTime;

    Context(Path caseFile, Ranks ranks) {
        this(caseFile, ranks, MeshWork.silent());
    }

    Context(Path caseFile, Ranks ranks, MeshWork meshWork) {
        this.meshWork = meshWork;
        this.caseFile = caseFile;
        this.ranks = ranks;
    }

    /** Returns those that read the case together. */
    Ranks ranks() {
        return ranks;
    }

    MeshWork meshWork() {
        return meshWork;
    }

    Path caseFile() {
        return caseFile;
    }

    List<String> notices() {
        return notices;
    }

    /** Returns a digest of the contents of the files that the case refers to. */
    String filesDigest() {
        return contents.toString();
    }

    void setMixture(Mixture mixture) {

        concentration = mixture.concentration();
    }

    /** Returns whether any value was given in moles, so that the concentration bears on the results. */
    boolean usesMoles() {
        return usesMoles;
    }

    /** Turns a flux or a rate in moles into the solver's. */
    Formula fromMolar(Setting setting, Formula molar) {
        usesMoles = true;
        return molar.over(
                Formula.constant(
                        concentration.orElseThrow(
                                () -> setting.fault(
                                        "moles need the total concentration; set `concentration` above the first table, or add a [gas] table"))));
    }

    @Nullable
    Setting firstVaryingInTime() {
        return firstVaryingInTime;
    }

    List<Path> files() {
        return files;
    }

    /** Finds a file beside the case or, if it was named on the command line, in the working folder. */
    Path file(Setting setting) {
        return find(setting, false);
    }

    Path fileOrFolder(Setting setting) {
        return find(setting, true);
    }

    private Path find(Setting setting, boolean mayBeFolder) {
        Path path;
        try {
            String name = setting.text();
            path = caseFile.resolveSibling(name);
            if (!Files.exists(path) && setting.origin().isOverride() && Files.exists(Path.of(name))) {
                path = Path.of(name);
            } else if (!Files.exists(path)) {
                // The case may have been written on Windows.
                path = caseFile.resolveSibling(name.replace('\\', '/'));
            }
        } catch (InvalidPathException e) {
            throw setting.fault("this is not a path (" + e.getReason() + "); name a file");
        }
        if (!Files.isRegularFile(path) && !(mayBeFolder && Files.isDirectory(path))) {
            throw setting.fault("there is no file " + path + "; give a path relative to the case file");
        }
        return path;
    }

    /** Records a file that has been read. Only the lead of a real run needs its contents. */
    void digest(Path file) {
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = ranks.isLead() && !ranks.arePlanned() ? in.read(buffer) : -1;
                    count >= 0;
                    count = in.read(buffer)) {
                contents.add(buffer, count);
            }
            files.add(file.toRealPath());
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    /** Reads a formula, and tells of any coordinate in it that the mesh lacks. */
    Formula formula(Setting setting, int dimension) {
        return formula(setting, dimension, Map.of());
    }

    /** The same for one that is taken at t = 0, and so does not count as varying. */
    Formula formulaAtStart(Setting setting, int dimension) {
        Setting earlier = firstVaryingInTime;
        Formula formula = formula(setting, dimension);
        firstVaryingInTime = earlier;
        return formula;
    }

    Formula formula(Setting setting, int dimension, Map<String, Formula> given) {
        return noted(setting, setting.formula(given), dimension);
    }

    /** Reads a rate or a flux, which may name species. {@code molar} is the key that gives it in moles, if one does. */
    Field law(Setting setting, int dimension, @Nullable Setting molar) {
        Formula given = noted(setting, setting.law(), dimension);
        Formula formula = molar == null ? given : fromMolar(molar, given);
        return formula.namesSpecies() ? StateFormula.of(formula, setting.label()) : formula;
    }

    private Formula noted(Setting setting, Formula formula, int dimension) {
        if (firstVaryingInTime == null && formula.variesInTime()) {
            firstVaryingInTime = setting;
        }
        for (int axis = dimension; axis < 3; axis++) {
            if ((formula.axes() >> axis & 1) != 0) {
                notices.add(setting + ": the mesh has no " + Axes.NAMES.get(axis) + " axis, so that coordinate is 0");
            }
        }
        return formula;
    }

    Region region(Setting setting, int dimension) {
        Formula formula = formula(setting, dimension);
        if (formula.variesInTime()) {
            throw setting.fault("a region cannot move; remove t from the formula");
        }
        return formula.asRegion();
    }
}
