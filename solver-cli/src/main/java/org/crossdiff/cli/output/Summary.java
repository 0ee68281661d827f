package org.crossdiff.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.stored.RunFiles;
import org.crossdiff.cli.stored.RunNames;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;

/** Writes summary.json: how a run ended, what it cost, and all that is needed to repeat it. */
public final class Summary {
    public static final String FILE = RunNames.SUMMARY;

    /** The program's version, from its jar. */
    public static final String VERSION =
            Objects.requireNonNullElse(Summary.class.getPackage().getImplementationVersion(), "unpackaged");

    /** The time that a completed run reached, and whether it was asked for the steady state. */
    public record Completion(double time, boolean steady) {}

    /** The bytes that are set aside for a failure's message. */
    private static final int RESERVE = 4096;

    private static final String CASE = "case";
    private static final String FINGERPRINT = "fingerprint";

    private final OutputFolder folder;
    private final Case input;
    private final Simulation simulation;
    private final Map<Path, String> inputDigests = new LinkedHashMap<>();
    private final AtomicWriter writer;
    private final Results results;
    private final int ranks;

    /** {@code ranks} counts those that were started. All that solve must make the same calls, and the lead writes. */
    public Summary(OutputFolder folder, Case input, Simulation simulation, int ranks) throws IOException {
        this.folder = folder;
        this.ranks = ranks;
        writer = new AtomicWriter(folder);
        this.input = input;
        this.simulation = simulation;
        results = new Results(input, simulation);
        folder.ranks().onLead(() -> {
            for (Path named : input.inputFiles()) {
                inputDigests.put(named, sha256(named));
            }
        });
    }

    /** Returns the digest of the physics that a folder's results belong to, if its summary can be read. */
    public static Optional<String> fingerprintIn(Path folder) {
        return textIn(folder, FINGERPRINT);
    }

    /** Returns the case that a folder's results belong to, if its summary can be read. */
    public static Optional<String> caseIn(Path folder) {
        return textIn(folder, CASE);
    }

    /** Returns whether a folder's summary is there but holds nothing, or only zeros, as a power cut can leave it. */
    public static boolean isBlankIn(Path folder) {
        try (InputStream in = Files.newInputStream(folder.resolve(FILE))) {
            return new String(in.readNBytes(RESERVE), StandardCharsets.ISO_8859_1)
                    .trim()
                    .isEmpty();
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns how the run in a folder ended, if its summary says that it completed this case. */
    public static Optional<Completion> completionIn(Path folder, Case input) {
        try {
            Map<String, String> entries = new RunFiles(folder).readSummary();
            if (!"completed".equals(entries.get("status"))
                    || !input.fingerprint().equals(entries.get(FINGERPRINT))) {
                return Optional.empty();
            }
            return Optional.of(new Completion(
                    Double.parseDouble(entries.getOrDefault("time", "NaN")),
                    entries.getOrDefault(CASE, "").contains("\nend = \"steady\"\n")));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> textIn(Path folder, String key) {
        try {
            return Optional.ofNullable(new RunFiles(folder).readSummary().get(key));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Returns a line on the effective transport, if the run has found it. */
    public Optional<String> transport() {
        return results.describeTransport();
    }

    /** Returns "vector" or "scalar". */
    public String kernel() {
        return simulation.kernel().name().toLowerCase(Locale.ROOT);
    }

    /** Marks the run as going on, and sets aside the space in which even a full disk can be reported. */
    public void begin(Totals totals) throws IOException {
        write("running", "", totals);
        folder.ranks()
                .onLead(() -> writer.prepare(FILE, sink -> {
                    format(sink, "running", "", totals);
                    sink.text(" ".repeat(RESERVE + results.mostBytes()));
                }));
    }

    /** Replaces the summary. The message says why the run did not complete, or is empty. */
    public void write(String status, String message, Totals totals) throws IOException {
        results.measure();
        folder.ranks().onLead(() -> {
            writer.write(FILE, sink -> format(sink, status, message, totals));
            folder.sync();
        });
    }

    private void format(OutputStream out, String status, String message, Totals totals) throws IOException {
        try (JsonGenerator json = Json.FACTORY.createGenerator(out).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeStringField("status", status);
            json.writeStringField("message", message);
            formatWork(json, totals);
            results.format(json);
            formatOrigin(json);
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private void formatWork(JsonGenerator json, Totals totals) throws IOException {
        State state = simulation.state();
        json.writeNumberField("cells", simulation.fluidCells());
        json.writeArrayFieldStart("species");
        for (String name : input.mixture().species()) {
            json.writeString(name);
        }
        json.writeEndArray();
        json.writeNumberField("time", state.time());
        json.writeNumberField("steps", state.step());
        json.writeNumberField("rescued_steps", state.rescuedSteps());
        json.writeNumberField("rejected_steps", state.rejectedSteps());
        json.writeNumberField("newton_iterations", totals.newtonIterations());
        json.writeNumberField("linear_iterations", totals.linearIterations());
        json.writeNumberField("balance_correction", totals.balanceCorrection());
        json.writeStringField("kernel", kernel());
        json.writeNumberField("threads", simulation.threads());
        json.writeNumberField("ranks", ranks);
        json.writeNumberField("wall_seconds", totals.seconds());
        json.writeObjectFieldStart("phase_seconds");
        for (Map.Entry<String, Double> phase : totals.phaseSeconds().entrySet()) {
            json.writeNumberField(phase.getKey(), phase.getValue());
        }
        json.writeEndObject();
    }

    private void formatOrigin(JsonGenerator json) throws IOException {
        json.writeStringField("version", VERSION);
        json.writeStringField("jvm", System.getProperty("java.vm.name") + " " + System.getProperty("java.vm.version"));
        json.writeStringField("system", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        json.writeStringField(FINGERPRINT, input.fingerprint());
        json.writeStringField(
                "case_file", input.file().toAbsolutePath().normalize().toString());
        json.writeStringField(CASE, input.text());
        json.writeObjectFieldStart("input_files");
        for (Map.Entry<Path, String> named : inputDigests.entrySet()) {
            json.writeStringField(named.getKey().toString(), named.getValue());
        }
        json.writeEndObject();
    }

    private static String sha256(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
