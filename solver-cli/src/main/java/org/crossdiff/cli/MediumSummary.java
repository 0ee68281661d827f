package org.crossdiff.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Space;
import org.crossdiff.model.Material;
import org.crossdiff.simulation.ConnectedPart;
import org.crossdiff.simulation.State;

/** What the check command tells of labels, materials and connected parts, line by line. */
final class MediumSummary {
    private static final int MOST_LABELS = 20;

    private MediumSummary() {}

    static List<String> labels(Space space) {
        List<String> lines = new ArrayList<>();
        for (Space.Label label :
                space.labels().subList(0, Math.min(MOST_LABELS, space.labels().size()))) {
            lines.add(label.value() + ": "
                    + percent((double) label.voxels(), space.mesh().cellCount()) + " (" + label.material() + ")");
        }
        if (space.labels().size() > MOST_LABELS) {
            lines.add("and " + (space.labels().size() - MOST_LABELS) + " more");
        }
        return lines;
    }

    static List<String> materials(Space space, State state) {
        if (space.materials().isEmpty()) {
            return List.of();
        }
        double[] volumes = space.map().volumes();
        double whole = Arrays.stream(volumes).sum();
        List<String> lines = new ArrayList<>();
        for (int index = 0; index < space.materials().size(); index++) {
            Material material = space.materials().get(index);
            lines.add(material.name() + ": " + percent(volumes[index], whole) + " of the volume"
                    + (material.isSolid() ? ", solid" : ""));
        }
        if (volumes[volumes.length - 1] > 0) {
            lines.add("free fluid: " + percent(volumes[volumes.length - 1], whole) + " of the volume");
        }
        double fluid = IntStream.range(0, space.mesh().cellCount())
                .mapToDouble(cell -> state.porosity(cell) * space.mesh().volume(cell))
                .sum();
        lines.add(state.fluidCells() + " cells hold fluid; porosity " + percent(fluid, whole));
        return lines;
    }

    /** Groups the parts by the boundaries that they touch. */
    static List<String> parts(Space space, List<ConnectedPart> parts) {
        if (parts.size() <= 1 && space.materials().isEmpty()) {
            return List.of();
        }
        Map<List<String>, List<ConnectedPart>> groups = new LinkedHashMap<>();
        parts.forEach(part -> groups.computeIfAbsent(part.boundaries(), key -> new ArrayList<>())
                .add(part));
        List<String> lines =
                new ArrayList<>(List.of(parts.size() + " connected " + (parts.size() == 1 ? "part" : "parts")));
        groups.forEach((boundaries, members) -> lines.add(members.size() + " " + role(boundaries) + ": "
                + percent(cells(members), cells(parts)) + " of the fluid cells"
                + (members.size() > 1 ? ", the largest " + members.get(0).cells() : "")));
        long boundaries =
                groups.keySet().stream().flatMap(List::stream).distinct().count();
        if (boundaries > 1 && groups.keySet().stream().allMatch(touched -> touched.size() < 2)) {
            lines.add("none joins two boundaries, so nothing can pass between them");
        }
        return lines;
    }

    private static String role(List<String> boundaries) {
        return switch (boundaries.size()) {
            case 0 -> "closed";
            case 1 -> "touching only " + boundaries.get(0);
            default ->
                "joining " + String.join(", ", boundaries.subList(0, boundaries.size() - 1)) + " and "
                        + boundaries.get(boundaries.size() - 1);
        };
    }

    private static double cells(List<ConnectedPart> parts) {
        return parts.stream().mapToDouble(ConnectedPart::cells).sum();
    }

    private static String percent(double part, double whole) {
        return String.format(Locale.ROOT, "%.4g %%", 100 * part / whole);
    }
}
