package org.crossdiff.cli.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.internal.mesh.ElementMesh;
import org.crossdiff.internal.mesh.GmshWriter;
import org.crossdiff.mesh.UnstructuredMesh;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Meshes a polygon. */
@Command(
        name = "voronoi",
        description = "Make a smoothed Voronoi mesh of a polygon, as a Gmsh file that a case can use.",
        sortOptions = false)
final class VoronoiCommand implements Callable<Integer> {
    private static final int MAX_CELLS = 2_000_000;
    private static final int MAX_SMOOTHING = 1000;

    @Option(
            names = "--polygon",
            required = true,
            paramLabel = "CORNERS",
            description = "The corners in turn, such as \"0,0 2,0 2,1 0,1\".")
    private String polygon = "";

    @Option(
            names = "--sides",
            paramLabel = "NAME,...",
            description = "A name for each side, from the one after the first corner, or one name for all."
                    + " Default: side1, side2, ...")
    private String sides = "";

    @Option(names = "--hole", paramLabel = "CORNERS", description = "The corners of a hole. Repeatable.")
    private List<String> holes = new ArrayList<>();

    @Option(
            names = "--hole-names",
            paramLabel = "NAME,...",
            description = "A name for each hole, or one name for all. Default: hole1, hole2, ...")
    private String holeNames = "";

    @Option(names = "--cells", paramLabel = "N", description = "About how many cells. Default: 1000.")
    private int cells = 1000;

    @Option(names = "--smooth", paramLabel = "N", description = "Rounds of Lloyd's smoothing. Default: 20.")
    private int smoothing = 20;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The .msh file to write.")
    private Path out = Path.of("");

    @Mixin
    private Presentation presentation = new Presentation();

    @Override
    public Integer call() throws IOException {
        requireWithin("--cells", cells, 1, MAX_CELLS);
        requireWithin("--smooth", smoothing, 0, MAX_SMOOTHING);
        presentation.check();
        presentation.requireFree(out);
        ElementMesh mesh = new PolygonMesher(shape(), cells).mesh(smoothing);
        Presentation.write(out, file -> GmshWriter.write(mesh, file, false));
        presentation.show(out, UnstructuredMesh.readGmsh(out));
        return 0;
    }

    private Polygon shape() {
        List<Ring> rings = new ArrayList<>();
        Ring outline = Ring.parse("--polygon", polygon);
        rings.add(outline);
        List<String> names = new ArrayList<>(names("--sides", sides, outline.size(), "side"));
        List<String> namesOfHoles = names("--hole-names", holeNames, holes.size(), "hole");
        for (int hole = 0; hole < holes.size(); hole++) {
            Ring ring = Ring.parse("--hole number " + (hole + 1), holes.get(hole));
            rings.add(ring);
            names.addAll(Collections.nCopies(ring.size(), namesOfHoles.get(hole)));
        }
        return new Polygon(rings, names);
    }

    private static List<String> names(String option, String list, int count, String thing) {
        List<String> given = list.isEmpty() ? List.of() : List.of(list.split(",", -1));
        if (given.size() > 1 && given.size() != count) {
            throw new UserError(option + " has " + given.size() + " names for " + count + " " + thing
                    + "s; give one for each, or one for all");
        }
        List<String> names = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String name = given.isEmpty()
                    ? thing + (i + 1)
                    : given.get(i % given.size()).strip();
            if (!name.matches("[^\"\\p{Cc}]{1,120}")) {
                throw new UserError(option + ": name " + (i + 1) + " cannot be stored in a Gmsh file; use 1 to 120"
                        + " characters and no quotation mark");
            }
            names.add(name);
        }
        return names;
    }

    private static void requireWithin(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new UserError(option + " is " + value + "; give a number from " + least + " to " + most);
        }
    }
}
