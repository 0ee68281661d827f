package org.crossdiff.cli.run;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.StepTable;
import org.crossdiff.cli.output.Summary;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.simulation.Simulation;

/** Reads a folder's two checkpoints: the latest, and the one before it to fall back on. */
final class Checkpoints {
    static final String LATEST = Checkpoint.FILE;
    static final String PREVIOUS = "checkpoint.previous.bin";

    /** A simulation brought back from the checkpoint of this name. */
    record Restored(String name, Checkpoint checkpoint, Simulation simulation) {}

    private final Path folder;
    private final Case input;
    private final Ranks ranks;

    Checkpoints(Path folder, Case input, Ranks ranks) {
        this.ranks = ranks;
        this.folder = folder;
        this.input = input;
    }

    /** Restores the newest sound checkpoint, changing no file. Returns nothing if the folder has no checkpoint. */
    Optional<Restored> restore(Simulation.Builder builder, Console console) {
        List<String> faults = new ArrayList<>();
        for (String name : List.of(LATEST, PREVIOUS)) {
            Path file = folder.resolve(name);
            if (!ranks.leadFinds(() -> Files.exists(file))) {
                continue;
            }
            try {
                Restored restored = ranks.together(() -> restore(name, builder));
                for (String fault : faults) {
                    console.warn(fault + "; going on from the checkpoint before it");
                }
                return Optional.of(restored);
            } catch (IOException e) {
                faults.add(
                        "cannot use " + file + ": " + (e instanceof EOFException ? "it is cut short" : e.getMessage()));
            }
        }
        if (!faults.isEmpty()) {
            throw new UserError(String.join("; ", faults) + "; put back a sound copy, or start again with --overwrite");
        }
        return Optional.empty();
    }

    private Restored restore(String name, Simulation.Builder builder) throws IOException {
        try (DataInputStream in = Checkpoint.open(folder.resolve(name), ranks)) {
            Checkpoint checkpoint = Checkpoint.read(in);
            ranks.onLead(() -> requireFit(checkpoint));
            return new Restored(name, checkpoint, input.restore(builder, in));
        }
    }

    /** Refuses to start again over results that may belong to another case. */
    void requireSameCaseInSummary() {
        if (Summary.isBlankIn(folder)) {
            return;
        }
        Optional<String> fingerprint = Summary.fingerprintIn(folder);
        if (fingerprint.isEmpty()) {
            throw new UserError("cannot resume " + folder + ": it has neither a checkpoint nor a readable "
                    + Summary.FILE + "; start again with --overwrite");
        }
        requireSamePhysics(fingerprint.get());
        Summary.completionIn(folder, input).ifPresent(completion -> requireNotPastEnd(completion.time()));
    }

    private void requireFit(Checkpoint checkpoint) throws IOException {
        requireSamePhysics(checkpoint.fingerprint());
        requireNotPastEnd(checkpoint.time());
        requireRows(History.FILE, checkpoint.tables().history());
        requireRows(History.PROBES_FILE, checkpoint.tables().probes());
    }

    private void requireNotPastEnd(double reached) {
        if (input.endTime() < reached) {
            throw new UserError("cannot resume " + folder + ": it has reached t = " + reached + ", past time.end in "
                    + input.file() + "; give a later end, or start again with --overwrite");
        }
    }

    private void requireRows(String name, StepTable.Mark mark) throws IOException {
        if (!mark.isIn(folder.resolve(name))) {
            throw new IOException(name + " has been changed or removed since it was made");
        }
    }

    private void requireSamePhysics(String fingerprint) {
        if (!fingerprint.equals(input.fingerprint())) {
            throw new UserError("cannot resume " + folder + ": its results are for other physics than " + input.file()
                    + " now gives" + changes()
                    + ". Only " + String.join(", ", Case.MAY_CHANGE) + " may change; go back to"
                    + " the case in its " + Summary.FILE + ", or start again with --overwrite or another --out");
        }
    }

    private String changes() {
        Optional<String> earlier = Summary.caseIn(folder);
        List<String> changes = earlier.map(input::changesSince).orElse(List.of());
        if (!changes.isEmpty()) {
            return " (" + String.join(", ", changes) + ")";
        }
        if (!input.inputFiles().isEmpty()) {
            return " (a file that it names may have changed)";
        }
        return earlier.isPresent()
                ? " (no key has changed, so another version of crossdiff may have read it otherwise)"
                : "";
    }
}
