package org.crossdiff.simulation;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.scheme.Ledger;
import org.crossdiff.internal.scheme.Stopwatch;
import org.jspecify.annotations.Nullable;

/**
 * Takes a step that needs the whole mesh: the ranks save their state to the lead, which takes the step as a run on one rank would,
 * and restore what it has found. A step depends only on what is saved, so the bits are those of such a run.
 */
final class GatheredSteps {
    private final Settings alone;
    private final NetFlow flow;
    private final Ranks ranks;

    /** On the lead, after such a step. Hard steps tend to follow one another. */
    private @Nullable Simulation whole;

    private boolean isCurrent;
    private boolean wasUsed;

    GatheredSteps(Settings alone, NetFlow flow, Ranks ranks) {
        this.alone = alone;
        this.flow = flow;
        this.ranks = ranks;
    }

    void advance(Engine engine) {
        wasUsed = true;
        Spool before = new Spool();
        Spool after = new Spool();
        try {
            if (!isCurrent) {
                SavedState.write(before, engine.setup(), engine.evolution, engine.progress);
            }
            isCurrent = false;
            ranks.onLead(() -> advanceWhole(before, after, engine.progress.time));
            engine.restore(after.sharedBy(ranks).reader(), flow);
            isCurrent = true;
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        Ledger ledger = engine.evolution.ledger;
        ledger.correction = ranks.max(
                whole == null
                        ? ledger.correction
                        : Math.max(ledger.correction, whole.state().balanceCorrection()));
        engine.setup().stopwatch().lap(Stopwatch.Phase.RESCUE);
    }

    private void advanceWhole(Spool before, Spool after, double time) throws IOException {
        try {
            if (!before.blocks.isEmpty()) {
                release();
                try (Launch launch = new Launch(alone)) {
                    whole = launch.fromSavedState(before.reader());
                }
            }
            requireNonNull(whole).advance();
            whole.save(after);
        } catch (OutOfMemoryError full) {
            release();
            throw new SolveException(
                    "the step from t = " + time
                            + " failed: it needs the whole mesh on one rank, which does not fit that rank's heap;"
                            + " give the first rank more memory (-Xmx), or take shorter steps",
                    new IllegalStateException(full.getMessage()));
        }
    }

    /** Lets the whole mesh go, as the ranks have taken a step of their own. */
    void release() {
        isCurrent = false;
        if (whole != null) {
            whole.close();
            whole = null;
        }
    }

    Optional<String> notice() {
        return wasUsed
                ? Optional.of(
                        "some steps need the rescue solver, or that for fast flows, which the first rank runs alone; more ranks do not speed those up")
                : Optional.empty();
    }

    /** Bytes in memory, which may be more than an array holds. */
    private static final class Spool extends OutputStream {
        private static final int BLOCK_BYTES = 1 << 20;

        private final List<ByteBuffer> blocks = new ArrayList<>();

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            if (blocks.isEmpty() || blocks.get(blocks.size() - 1).remaining() < length) {
                blocks.add(ByteBuffer.allocate(Math.max(length, Math.min(BLOCK_BYTES, (1 + blocks.size()) << 14))));
            }
            blocks.get(blocks.size() - 1).put(bytes, offset, length);
        }

        /** Returns the lead's bytes on every rank. */
        Spool sharedBy(Ranks ranks) {
            Spool shared = new Spool();
            long count = ranks.sum(blocks.size());
            for (int index = 0; index < count; index++) {
                byte[] block = ranks.allGather(
                                ranks.isLead()
                                        ? Arrays.copyOf(
                                                blocks.get(index).array(),
                                                blocks.get(index).position())
                                        : new byte[0])[0];
                shared.write(block, 0, block.length);
            }
            return shared;
        }

        InputStream reader() {
            return new SequenceInputStream(Collections.enumeration(blocks.stream()
                    .map(block -> new ByteArrayInputStream(block.array(), block.arrayOffset(), block.position()))
                    .toList()));
        }
    }
}
