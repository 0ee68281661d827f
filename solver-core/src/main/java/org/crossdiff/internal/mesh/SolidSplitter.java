package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.model.InvalidInputException;

/**
 * Cuts elements into tetrahedra: cones from an element's lowest corner over its sides, each of which is cut from its own lowest
 * corner. Neighbours then cut a side alike.
 */
final class SolidSplitter {
    /** A volume under this, over the cube of the element's size, is rounding. */
    private static final double FLAT = 1e-14;
    /** Where more than this share of a kind of element turns the other way, they were listed so on purpose. */
    private static final double FEW = 0.1;

    private static final double SQUASHED = 100;

    private final SolidElements elements;
    private final Sites sites;
    private final int[] siteOfNode;
    private final IntList corners;
    private final IntList materials;
    private final IntList sources;
    private final IntList cone = new IntList();
    private final int[] own = new int[8];
    /** By number of corners: how many elements there are, and those that turn the other way. */
    private final int[] counts = new int[9];

    private final IntList[] turned = Stream.generate(IntList::new).limit(9).toArray(IntList[]::new);
    private int repeated;
    private int centred;
    private int squashed;

    SolidSplitter(SolidElements elements, Sites sites, int[] siteOfNode, Claims claims, Notices notices) {
        this.elements = elements;
        this.sites = sites;
        this.siteOfNode = siteOfNode;
        corners = new IntList(4 * elements.count());
        materials = new IntList(elements.count());
        sources = new IntList(elements.count());
        Buckets byLowest = Buckets.of(sites.count(), elements.count(), this::lowest);
        for (int site = 0; site + 1 < byLowest.start().length; site++) {
            addDistinct(byLowest.items(), byLowest.start()[site], byLowest.start()[site + 1], claims);
        }
        int reversed = 0;
        for (int kind = 0; kind < turned.length; kind++) {
            if (turned[kind].size() > 0 && turned[kind].size() < FEW * counts[kind]) {
                throw inverted(Arrays.stream(turned[kind].toArray()));
            }
            reversed += turned[kind].size();
        }
        notices.add("The cells are the Voronoi cells around the nodes of the file's "
                + Notices.plural(elements.count() - repeated, "element") + ".");
        notices.repeatedCells(repeated, "element");
        notices.count("Turned", reversed, "element", "whose corners are listed in the other sense");
        notices.count("Added a node in the middle of", centred, "warped element", "that could not be cut otherwise");
        notices.count(
                "Found",
                squashed,
                "tetrahedral element",
                "over a hundred times as wide as high, among which the error falls slowly; use prisms or hexahedra for thin layers");
    }

    /** Returns them without their neighbours. */
    Tetrahedra tetrahedra() {
        int[] beyond = new int[corners.size()];
        Arrays.fill(beyond, Tetrahedra.OUTSIDE);
        return new Tetrahedra(sites, corners.toArray(), materials.toArray(), beyond);
    }

    /** Returns the file's number for a tetrahedron's element. */
    long numberOf(int tetrahedron) {
        return elements.number(sources.get(tetrahedron));
    }

    private int lowest(int element) {
        int lowest = Integer.MAX_VALUE;
        for (int index = 0; index < elements.cornerCount(element); index++) {
            lowest = Math.min(lowest, siteOfNode[elements.corner(element, index)]);
        }
        return lowest;
    }

    /** Takes elements with the same lowest corner in an order that the file's has no part in. One that is listed again has the later material. */
    private void addDistinct(int[] listed, int from, int to, Claims claims) {
        long[] keys = new long[to - from];
        for (int at = from; at < to; at++) {
            keys[at - from] = (long) digest(listed[at]) << Integer.SIZE | listed[at];
        }
        Arrays.sort(keys);
        for (int at = 0; at < keys.length; at++) {
            int element = (int) keys[at];
            int material = claims.ofSolid(element);
            while (at + 1 < keys.length
                    && keys[at + 1] >> Integer.SIZE == keys[at] >> Integer.SIZE
                    && Arrays.equals(sortedCorners(element), sortedCorners((int) keys[at + 1]))) {
                material = Math.max(material, claims.ofSolid((int) keys[++at]));
                repeated++;
            }
            add(element, material);
        }
    }

    private int digest(int element) {
        long sum = 0;
        for (int index = 0; index < elements.cornerCount(element); index++) {
            long mixed = (siteOfNode[elements.corner(element, index)] + 1L) * 0x9E3779B97F4A7C15L;
            sum += mixed ^ (mixed >>> 29);
        }
        return (int) (sum >>> 20);
    }

    private int[] sortedCorners(int element) {
        return IntStream.range(0, elements.cornerCount(element))
                .map(index -> elements.corner(element, index))
                .sorted()
                .toArray();
    }

    private void add(int element, int material) {
        int count = elements.cornerCount(element);
        double square = 0;
        for (int index = 0; index < count; index++) {
            own[index] = siteOfNode[elements.corner(element, index)];
            square = Math.max(square, sites.squaredDistance(own[0], own[index]));
        }
        double flat = square * Math.max(FLAT * Math.sqrt(square), sites.rounding(own[0]));
        double volume = coneFrom(lowest(element), count);
        int sign = volume < 0 ? -1 : 1;
        if (!isSound(sign, flat)) {
            double[] middle = new double[3];
            Arrays.setAll(
                    middle,
                    axis -> Arrays.stream(own, 0, count)
                                    .mapToDouble(site -> sites.at(site, axis))
                                    .sum()
                            / count);
            coneFrom(sites.add(middle, own[0]), count);
            centred++;
            if (!isSound(sign, flat)) {
                throw inverted(IntStream.of(element));
            }
        }
        counts[count]++;
        if (volume < -flat) {
            turned[count].add(element);
        }
        squashed += count == 4
                        && SQUASHED * Math.abs(volume) < square * Math.sqrt(square) / 2
                        && isSquashed(Math.abs(volume), square)
                ? 1
                : 0;
        for (int at = 0; at < cone.size(); at += 4) {
            corners.add(cone.get(at));
            corners.add(cone.get(at + (sign < 0 ? 2 : 1)), cone.get(at + (sign < 0 ? 1 : 2)), cone.get(at + 3));
            materials.add(material);
            sources.add(element);
        }
    }

    /** A sliver is as flat, but has no two corners close together, and does no harm. */
    private boolean isSquashed(double sixVolumes, double square) {
        return sixVolumes > 0
                && IntStream.range(0, 16)
                        .anyMatch(pair -> pair / 4 < pair % 4
                                && SQUASHED * sites.squaredDistance(own[pair / 4], own[pair % 4]) < square);
    }

    /** Lists the tetrahedra from an apex over the sides that lack it, and returns six times their volume. */
    private double coneFrom(int apex, int count) {
        cone.clear();
        double volume = 0;
        for (int[] side : SolidElements.sides(count)) {
            int first = 0;
            for (int index = 1; index < side.length; index++) {
                first = own[side[index]] < own[side[first]] ? index : first;
            }
            for (int turn = 1; turn + 1 < side.length; turn++) {
                int a = own[side[first]];
                int b = own[side[(first + turn) % side.length]];
                int c = own[side[(first + turn + 1) % side.length]];
                if (a != apex && b != apex && c != apex && a != b && b != c && a != c) {
                    cone.add(apex);
                    cone.add(a, b, c);
                    volume += sites.sixVolumes(apex, a, b, c);
                }
            }
        }
        return volume;
    }

    /** A lone tetrahedron may be flat. */
    private boolean isSound(int sign, double flat) {
        for (int at = 0; at < cone.size() && cone.size() > 4; at += 4) {
            if (sign * sites.sixVolumes(cone.get(at), cone.get(at + 1), cone.get(at + 2), cone.get(at + 3)) <= flat) {
                return false;
            }
        }
        return true;
    }

    private InvalidInputException inverted(IntStream faulty) {
        return Faults.elements(
                faulty.mapToLong(elements::number),
                "inverted or twisted",
                "mesh that place again, or let Gmsh optimise the mesh");
    }
}
