package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Workers;

/** Makes a 3D mesh admissible, stage by stage. */
final class SolidMesh {
    /** The heap that a node takes up at the peak. */
    private static final long BYTES_OF_NODE = 1100;
    /** Squares of areas must fit a double, and offsets a float. */
    private static final double LARGEST = 1e30;

    private SolidMesh() {}

    /** The fluid's tetrahedra, and what is needed of the file and the solids. */
    record Joined(Tetrahedra fluid, NamedFacets names, Regions outline) {}

    static Joined join(GmshFile file, Claims claims, Notices notices, Workers workers) {
        double[][] nodes = file.elements().nodes();
        int[] used = usedNodes(file);
        double[][] box = Arrays.stream(nodes)
                .map(axis -> Range.of(axis, used))
                .map(range -> new double[] {range.low(), range.high()})
                .toArray(double[][]::new);
        requireRoom(
                used.length,
                Arrays.stream(box).mapToDouble(ends -> ends[1] - ends[0]).max().orElseThrow());
        Heap.reclaimAfter(used.length);
        ZOrder.sort(nodes, used);
        int[] siteOfNode = new int[nodes[0].length];
        Arrays.fill(siteOfNode, -1);
        IntStream.range(0, used.length).forEach(site -> siteOfNode[used[site]] = site);
        SolidSplitter splitter = new SolidSplitter(file.solids(), new Sites(nodes, used), siteOfNode, claims, notices);
        Tetrahedra whole = splitter.tetrahedra();
        SolidTopology topology = new SolidTopology(whole, splitter::numberOf, workers);
        topology.link();
        topology.checkOverlaps(notices);
        double[] volumes = new double[claims.materials().size()];
        IntStream.range(0, whole.count())
                .filter(tetrahedron -> whole.materials()[tetrahedron] != Regions.FREE)
                .forEach(tetrahedron -> volumes[whole.materials()[tetrahedron]] += whole.volume(tetrahedron));
        Tetrahedra fluid = whole.without(claims::isSolid);
        if (fluid.count() == 0) {
            throw claims.noFluid(volumes);
        }
        int parts = SolidTopology.countParts(whole);
        notices.separateParts(parts);
        notices.removedSolids(whole.count() - fluid.count(), "tetrahedral piece");
        notices.partsOfFluid(fluid.count() == whole.count() ? parts : SolidTopology.countParts(fluid), parts);
        NamedFacets names = new NamedFacets(file, siteOfNode, whole, fluid, notices);
        SolidTopology.separate(fluid, notices);
        return new Joined(
                fluid,
                names,
                new Regions(claims.materials(), volumes, box, Regions.Shares.NONE, Regions.Shares.NONE, new int[0]));
    }

    static AdmissibleMesh divide(Joined joined, Notices notices, Consumer<String> progress, Workers workers) {
        Tetrahedra fluid = joined.fluid;
        int nodes = fluid.sites().count();
        progress.accept("3 of 4: finding the cells of " + nodes + " nodes");
        Heap.reclaimAfter(nodes);
        Buckets guests = guests(fluid, notices, workers);
        Heap.reclaimAfter(nodes);
        progress.accept("4 of 4: measuring their faces");
        return new SolidDual(fluid, guests, nodes, notices).build(joined.names, joined.outline, workers);
    }

    private static Buckets guests(Tetrahedra fluid, Notices notices, Workers workers) {
        Floods floods = new Floods(fluid, workers);
        Buckets guests = floods.guests();
        int[] homes = new WallSites(fluid).add(guests, workers);
        notices.count("Added", homes.length, "cell", "on walls and interfaces that other nodes come close to");
        floods.add(homes);
        return homes.length == 0 ? guests : floods.guests();
    }

    private static int[] usedNodes(GmshFile file) {
        SolidElements elements = file.solids();
        BitSet used = new BitSet();
        for (int element = 0; element < elements.count(); element++) {
            for (int index = 0; index < elements.cornerCount(element); index++) {
                used.set(elements.corner(element, index));
            }
        }
        return used.stream().toArray();
    }

    private static void requireRoom(int nodes, double size) {
        if (!(size >= 1 / LARGEST && size <= LARGEST)) {
            throw Faults.refusal("the mesh measures " + size + " across; scale it to between 1e-30 and 1e30");
        }
        if (nodes * BYTES_OF_NODE > Runtime.getRuntime().maxMemory()) {
            throw Faults.refusal("the cells of " + nodes + " nodes need about " + ((nodes * BYTES_OF_NODE) >> 20)
                    + " MiB of memory, more than Java may use; raise -Xmx, or use a coarser mesh");
        }
    }
}
