package org.crossdiff.cli.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.share.Shares;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Material;
import org.jspecify.annotations.Nullable;

/** A case's mesh with its materials, which a Gmsh file or an image makes inseparable. */
public final class Space {
    private final Mesh mesh;
    private final List<Material> materials;
    private final List<Label> labels;
    private final Share even;
    private @Nullable MaterialMap map;

    /** A value in an image, how many voxels have it, and the material that claims it. */
    public record Label(int value, long voxels, String material) {}

    Space(Mesh mesh, List<Material> materials, List<Label> labels, Ranks ranks) {
        even = Shares.even(mesh, ranks);
        this.mesh = mesh;
        this.materials = materials;
        this.labels = labels;
    }

    public Mesh mesh() {
        return mesh;
    }

    /** Returns them in the order that the builder gets them. */
    public List<Material> materials() {
        return materials;
    }

    /** Returns this rank's share for looking at the case, which need not be the one that it solves. */
    Share even() {
        return even;
    }

    boolean isImage() {
        return materials.stream().anyMatch(material -> material.cells().isPresent());
    }

    /** Returns those of an image that one rank has read, or none. */
    public List<Label> labels() {
        return labels;
    }

    /** Works out where the materials lie in the whole mesh, when first asked. A run has this from its state. */
    public MaterialMap map() {
        if (map == null) {
            map = mapOf(Share.whole(mesh));
        }
        return map;
    }

    private MaterialMap mapOf(Share share) {
        try (Workers workers =
                new Workers(materials.isEmpty() ? 1 : Runtime.getRuntime().availableProcessors())) {
            return MaterialMap.of(share, materials, workers);
        }
    }

    /** Returns the centre of the last cell that holds fluid. All ranks must ask. */
    public double[] lastFluidCentre() {
        MaterialMap own = !namesSolids() ? MaterialMap.NONE : even.isWindow() ? mapOf(even) : map();
        int first = even.firstOfRun(0);
        int last = first + even.runLength() - 1;
        while (last >= first && !own.isFluid(last)) {
            last--;
        }
        int cell = last;
        double[] all = even.ranks.join(IntStream.range(0, last < first ? 0 : mesh.dimension())
                .mapToDouble(axis -> even.mesh.centre(cell, axis))
                .toArray());
        return Arrays.copyOfRange(all, all.length - mesh.dimension(), all.length);
    }

    /** Returns whether any material is a solid, without working out where. */
    public boolean namesSolids() {
        return materials.stream().anyMatch(Material::isSolid);
    }

    boolean isSolid(String name) {
        return materials.stream()
                .anyMatch(material -> material.isSolid() && material.name().equals(name));
    }

    /** Returns the name that a setting gives, or refuses it. */
    String materialNamed(Setting setting) {
        List<String> names = materials.stream().map(Material::name).toList();
        if (!names.contains(setting.text())) {
            throw setting.fault("there is no material \"" + Spelling.shorten(setting.text()) + "\"; "
                    + (names.isEmpty() ? "add a [material.NAME] table" : Spelling.suggest(setting.text(), names)));
        }
        return setting.text();
    }
}
