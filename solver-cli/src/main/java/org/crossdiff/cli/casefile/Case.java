package org.crossdiff.cli.casefile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** A case file, read and checked. It does not change. */
public final class Case {
    /** The keys in which a resumed run may differ from the run that it continues. */
    public static final List<String> MAY_CHANGE =
            List.of("time.end", "output.formats", "output.fluxes", "output.checkpoint_seconds");

    private static final int MAX_TABLES = 10_000;

    private final Path file;
    private final Setting root;
    private final Context context;
    private final Controls controls;
    private final Mixture mixture;
    private final Space space;
    private final Mesh mesh;
    private final @Nullable FlowSection flow;
    private final InitialSection initial;
    private final List<Boundary> boundaries;
    private final ReactionSection reactions;
    private final List<ProbeSection> probes;

    Case(Path file, Setting root, Context context) {
        this.file = file;
        this.root = root;
        this.context = context;
        mixture = MixtureReader.read(root, context.notices());
        controls = new Controls(root);
        context.setMixture(mixture);
        space = MeshReader.read(root, context);
        mesh = space.mesh();
        List<String> species = mixture.species();
        flow = root.has("flow") ? FlowSection.read(root, space, context) : null;
        List<Boundary> conditions = BoundaryReader.read(
                root.section("boundary"), species, space, ReactionSection.sites(tables("reaction")), context);
        reactions = new ReactionSection(tables("reaction"), species, mesh.dimension(), context);
        boundaries = reactions.attachTo(conditions, space);
        probes = ProbeSection.read(tables("probe"), space.even().mesh, context);
        // An initial value is taken at t = 0, so it does not count as varying.
        controls.addNotices(context);
        boolean takesPressure =
                flow != null && flow.flow().model() == Flow.Model.DUSTY_GAS && flow.initialPressure() == null;
        initial = InitialSection.read(root.section("initial"), species, space, takesPressure, context);
    }

    /** Returns the file as the user named it. */
    public Path file() {
        return file;
    }

    /** Returns the real paths of the mesh and the table that the case names, if it does. */
    public List<Path> inputFiles() {
        return List.copyOf(context.files());
    }

    /** Returns the file's name without its extension. */
    public String name() {
        String name = String.valueOf(file.getFileName());
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    public Mixture mixture() {
        return mixture;
    }

    public Mesh mesh() {
        return mesh;
    }

    public Optional<Flow> flow() {
        return Optional.ofNullable(flow).map(FlowSection::flow);
    }

    public FlowFields flowFields() {
        return flow == null ? FlowFields.NONE : FlowFields.of(flow.flow(), mixture.species());
    }

    public Space space() {
        return space;
    }

    /** Returns the names of the boundary conditions, in the order that the builder gets them. */
    public List<String> boundaryNames() {
        return boundaries.stream().map(Boundary::name).toList();
    }

    public List<BoundaryCover> boundaryCovers() {
        return BoundaryCover.of(boundaries, space);
    }

    /** Returns the number of frames, in words if the run's length is not known. */
    public String frames() {
        return controls.frames();
    }

    /** Returns the names of the probes, in the order that the builder gets them. */
    public List<String> probeNames() {
        List<String> names = new ArrayList<>();
        for (ProbeSection probe : probes) {
            names.add(probe.name());
        }
        return names;
    }

    public boolean hasPointProbes() {
        return tables("probe").stream().anyMatch(probe -> probe.has("at"));
    }

    public boolean hasReactions() {
        return !reactions.isEmpty();
    }

    public Set<Format> formats() {
        return controls.formats();
    }

    /** Returns whether VTK frames hold the fluxes. */
    public boolean writesFluxes() {
        return controls.fluxes();
    }

    public double checkpointSeconds() {
        return controls.checkpointSeconds();
    }

    /** Returns the end time, or infinity for {@code end = "steady"}. */
    public double endTime() {
        return controls.end();
    }

    /** Returns the fixed time step, if there is one. */
    public OptionalDouble step() {
        return controls.step();
    }

    /** Returns what the user should be told once, such as repairs to the mesh. */
    public List<String> notices() {
        return List.copyOf(context.notices());
    }

    /** Returns the case as run: TOML with the overrides applied. */
    public String text() {
        return TomlText.write(root);
    }

    /** Returns the number that a key has, spelt as for an override; nothing if the case gives none there. */
    public OptionalDouble number(String key) {
        Setting setting = Overrides.find(root, key).orElse(null);
        try {
            return setting == null ? OptionalDouble.empty() : OptionalDouble.of(setting.number());
        } catch (UserError noNumber) {
            return OptionalDouble.empty();
        }
    }

    /** Returns a digest, in hex, of all that a resumed run must not change. Files count by content, not by name. */
    public String fingerprint() {
        return CaseDigest.of(root, mixture, flow(), initial.fields().isEmpty(), context);
    }

    /** Describes the keys that bear on results and differ from those in an earlier {@link #text}. */
    public List<String> changesSince(String earlier) {
        return Changes.between(TomlText.settings(earlier, root.origin()), root);
    }

    /** Returns a fresh builder with everything but the number of threads set. */
    public Simulation.Builder builder() {
        Simulation.Builder builder = Simulation.builder(mixture, mesh).ranks(context.ranks());
        initial.applyTo(builder);
        if (flow != null) {
            flow.applyTo(builder);
        }
        for (Boundary boundary : boundaries) {
            builder.boundary(boundary);
        }
        space.materials().forEach(builder::material);
        reactions.applyTo(builder, space);
        for (ProbeSection probe : probes) {
            probe.applyTo(builder);
        }
        controls.applyTo(builder);
        return builder;
    }

    /** Adds the file, line and key to a refusal by the library. */
    public UserError locate(InvalidInputException fault) {
        return reactions
                .locate(fault.setting())
                .map(key -> key.fault(String.valueOf(fault.getMessage())))
                .orElseGet(() -> CaseFile.locate(root, fault));
    }

    /** Returns whether the start table lists the cells in another order than the mesh does. */
    public boolean reordersStart() {
        return initial.reordered();
    }

    /** Returns why no run can start from the case's table. Only {@link CaseFile#readToResume} lets that pass. */
    public Optional<UserError> startFault() {
        return Optional.ofNullable(initial.misfit());
    }

    /** Refuses a case that has a {@link #startFault}. */
    public void requireStart() {
        if (initial.misfit() != null) {
            throw initial.misfit();
        }
    }

    /** Returns the cells that this rank is going to hold. Refusals are located. */
    public Share share(Simulation.Builder builder) {
        try {
            return builder.share();
        } catch (InvalidInputException e) {
            throw locate(e);
        }
    }

    /** Builds one of this case's builders, after checking that it fits the heap. Refusals are located. */
    public Simulation build(Simulation.Builder builder) {
        requireStart();
        try {
            requireMemory(bytesNeeded(builder));
            return builder.build();
        } catch (InvalidInputException e) {
            throw locate(e);
        }
    }

    /** Like {@link #build}, but continues from what {@link Simulation#save} wrote. */
    public Simulation restore(Simulation.Builder builder, InputStream saved) throws IOException {
        try {
            requireMemory(bytesNeeded(builder));
            return builder.restore(saved);
        } catch (InvalidInputException e) {
            throw locate(e);
        }
    }

    /** Returns the heap that a run takes on this rank: the solver, a start table, and the copy of a frame that is being written. */
    public long bytesNeeded(Simulation.Builder builder) {
        int species = mixture.species().size();
        int scalars = flowFields().scalars(mixture.species()).size();
        int vectors = (writesFluxes() ? species : 0) + (flow == null ? 0 : 1);
        int frame = formats().contains(Format.VTK)
                ? scalars + vectors * mesh.dimension()
                : formats().contains(Format.CSV) || formats().contains(Format.NPZ) ? scalars : 0;
        long held = builder.share().mesh.cellCount();
        long tables = initial.columns().size() * mesh.totalCells();
        return builder.bytesNeeded()
                + (space.isImage() ? held : 0)
                + Double.BYTES * (frame * held + tables)
                + Memory.OVERHEAD
                + (builder.share().ranks.areSeveral() ? Memory.OVERHEAD_OF_RANK : 0);
    }

    /** Refuses a need that this heap cannot meet. */
    public void requireMemory(long needed) {
        if (needed > Memory.heap()) {
            throw locate(new InvalidInputException(
                    root.section("mesh").has("cells") ? "mesh.cells" : "mesh",
                    mesh.totalCells()
                            + (space.isImage() ? " voxels (mesh.crop takes fewer) need " : " cells need ")
                            + (context.ranks().areSeveral()
                                    ? "on each of " + context.ranks().count() + " ranks "
                                    : "")
                            + Memory.shortage(needed)
                            + (context.ranks().areSeveral() ? ", or take more machines" : "")));
        }
    }

    private List<Setting> tables(String name) {
        Setting list = root.find(name);
        if (list == null) {
            return List.of();
        }
        if (list.shape() != Setting.Shape.LIST) {
            throw list.mistyped("a list of tables, each headed [[" + name + "]]");
        }
        if (list.members().size() > MAX_TABLES) {
            throw list.fault("there are more than the limit of " + MAX_TABLES + "; use fewer");
        }
        return list.list();
    }
}
