package org.crossdiff.cli.casefile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys for moles, materials and images, through the commands. */
class MaterialCaseTest {
    private static final String CASE = """
            species = ["A", "B"]
            concentration = 40
            [diffusivity]
            A.B = 2
            [mesh]
            image = "pores.npy"
            voxel = [0.5, 2]
            [material.pore]
            label = 0
            porosity = 0.64
            tortuosity = ["porosity^-0.5", 7]
            [material.rock]
            label = [7, 9]
            solid = true
            [initial]
            A = 0.5
            B = "rest"
            [boundary.left]
            fractions = { A = 1, B = 0 }
            [boundary.right]
            fractions = { A = 0, B = 1 }
            [time]
            end = "steady"
            [output]
            formats = []
            """;

    /** A straight pore, a wall, and a closed pore beside a dead end. */
    private static final String ROWS = "0000" + "7777" + "7070";

    @TempDir
    Path folder;

    private Path write(String text) throws IOException {
        String header =
                String.format(Locale.ROOT, "%-117s\n", "{'descr': '|u1', 'fortran_order': False, 'shape': (3, 4)}");
        StringBuilder bytes = new StringBuilder("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header);
        ROWS.chars().forEach(digit -> bytes.append((char) (digit - '0')));
        Files.writeString(folder.resolve("pores.npy"), bytes, StandardCharsets.ISO_8859_1);
        return Files.writeString(folder.resolve("case.toml"), text);
    }

    private double summary(String... path) throws IOException {
        String text = Files.readString(folder.resolve("out/summary.json"));
        for (String key : path) {
            text = text.substring(text.indexOf("\"" + key + "\" : ") + key.length() + 5);
        }
        return Double.parseDouble(text.split("[,\\s]", 2)[0]);
    }

    private Invocation run(String text, String... sets) throws IOException {
        List<Object> words =
                new ArrayList<>(List.of("run", write(text), "--out", folder.resolve("out"), "--overwrite"));
        Arrays.stream(sets).forEach(set -> words.add("--set=" + set));
        return Invocation.of(words.toArray());
    }

    @Test
    void checkTellsOfLabelsAndParts() throws IOException {
        Invocation.of("check", write(CASE))
                .expect(
                        0,
                        "0: 50.00 % (pore)",
                        "7: 50.00 % (rock)",
                        "porosity 32.00 %",
                        "3 connected parts",
                        "1 joining left and right: 66.67 %",
                        "1 closed",
                        "1 touching only right");
        Invocation.of("check", write(CASE), "--set", "mesh.crop=[[1, 4], [1, 3]]")
                .expect(0, "none joins two boundaries");
    }

    @Test
    void aSteadyRunGivesMolarFlowsAndTheTortuosity() throws IOException {
        run(CASE).expect(0, "on 6 cells", "tortuosity 1.875");
        double conductivity = 0.64 * 0.8;
        assertEquals(40 * 2 * conductivity * 2 / 2, summary("molar_flows", "right", "A"), 1e-8);
        assertEquals(-2 * conductivity, summary("flows", "left", "A"), 1e-9);
        assertEquals(2 * conductivity / 3, summary("effective_diffusivity", "A", "B"), 1e-9);
        assertEquals(6, summary("cells"));
    }

    @Test
    void molarRatesAndFluxesAreOverTheConcentration() throws IOException {
        String reaction = "[[reaction]]\nequation = \"A <-> B\"\nrate = 5\nreverse_molar_rate = 40\nin = \"pore\"\n";
        String closed =
                CASE.replaceAll("\\[boundary.*\\n.*\\n", "") + "[[probe]]\nname = \"all\"\nwhere = \"1\"\n" + reaction;
        run(closed, "reaction.1.molar_rate=120").expect(0);
        List<String> rows = Files.readAllLines(folder.resolve("out/probes.csv"));
        assertEquals(0.25, Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[1]), 1e-9);

        String surface = "[boundary.wall]\nmaterial = \"rock\"\nwhere = \"y < 3\"\nflux = { A = 9, B = -9 }\n";
        run(CASE + surface, "boundary.wall.molar_flux={ A = 0.01, B = 'rest' }").expect(0);
        assertEquals(0.01 * 2, summary("molar_flows", "wall", "A"), 1e-15);
    }

    @Test
    void theFingerprintFollowsWhatBearsOnResults() throws IOException {
        String gas = CASE.replace("concentration = 40", "gas = { temperature = 300, pressure = 1e5 }");
        String molar = "boundary.right.molar_flux={ A = 1, B = -1 }";
        assertEquals(fingerprint(gas), fingerprint(gas, "gas.pressure=2e5"));
        assertNotEquals(fingerprint(gas, molar), fingerprint(gas, molar, "gas.pressure=2e5"));
        assertNotEquals(fingerprint(CASE), fingerprint(CASE, "material.pore.porosity=0.5"));
        Files.copy(folder.resolve("pores.npy"), folder.resolve("moved.npy"));
        assertEquals(fingerprint(CASE), fingerprint(CASE, "mesh.image=moved.npy"));
        String first = "[material.a]\nwhere = \"x < 1\"\nporosity = 0.1\n";
        String second = "[material.b]\nwhere = \"y < 1\"\n";
        assertNotEquals(fingerprint(CASE + first + second), fingerprint(CASE + second + first));
    }

    private String fingerprint(String text, String... sets) throws IOException {
        return CaseFile.read(write(text), List.of(sets)).fingerprint();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            label = [7, 9]     | label = 9              | 6: mesh.image:              | 7
            label = 0          | #                      | 8: material.pore:           | label = 0
            label = 0          | label = 0.5            | 9: material.pore.label:     | whole number
            porosity = 0.64    | porosity = 64          | 10: material.pore.porosity: | to 1
            porosity = 0.64    | porosity = "0.5 + t"   | 10: material.pore.porosity: | remove t
            porosity = 0.64    | solid = true           | 11: material.pore.tortuosity: | remove one
            , 7]               | , 7, 7]                | 11: material.pore.tortuosity: | 2 axes
            porosity^          | porosty^               | 11: material.pore.tortuosity.1: | "porosity"
            solid = true       | solid = "yes"          | 14: material.rock.solid:    | true or false
            voxel = [0.5, 2]   | voxel = [1, 1, 1]      | 7: mesh.voxel:              | 2 axes
            voxel = [0.5, 2]   | crop = [[0, 5], [0, 3]] | 7: mesh.crop:              | [[0, 4], [0, 3]]
            voxel = [0.5, 2]   | size = [1, 1]          | 7: mesh.size:               | remove one
            image = "pores.npy" | cells = [4, 3]        | 9: material.pore.label:     | only an image
            [boundary.right]   | [boundary.rock]        | 20: boundary.rock:          | material = "rock"
            concentration = 40 | concentration = -1     | 2: concentration:           | positive
            """)
    void aFaultNamesItsLineAndTheRemedy(String old, String changed, String place, String remedy) throws IOException {
        run(CASE.replace(old, changed)).expect(2, "case.toml:" + place, remedy);
    }

    @Test
    void molesNeedAConcentration() throws IOException {
        run(CASE.replace("concentration = 40", ""), "boundary.right.molar_flux={ A = 1, B = -1 }")
                .expect(2, "molar_flux", "`concentration`");
    }
}
