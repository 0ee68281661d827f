package org.crossdiff.cli.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompareTablesTest {
    private static final String PROBES = "time,top.H2,top.N2\n0,0,1\n1,0.2,0.8\n2,0.6,0.4\n";
    private static final String FIELD = "x,volume,A\n0.5,1,0.1\n1.5,1,0.2\n2.5,1,0.3\n";

    @TempDir
    Path folder;

    @Test
    void normsAreWeightedByVolume() throws IOException {
        Path a = table("a.csv", "x,volume,A\n0.5,1,0.5\n2.5,3,0.5\n");
        Path b = table("b.csv", "x,volume,A\n0.5,1,1\n2.5,3,0.5\n");
        Invocation.of("compare", a, b).expect(0, "1.250000e-01  2.500000e-01  5.000000e-01");
        Invocation.of("compare", a, b, "--tolerance", 0.5).expect(0, "within");
        Invocation.of("compare", a, b, "--tolerance", 0.4).expect(1, "over");
        Invocation.of("compare", a, b, "--tolerance", 0.2, "--norm", "l1").expect(0);
        Invocation.of("compare", a, b, "--tolerance", "NaN").expect(2, "--tolerance");
    }

    @Test
    void gridsThatAreNotNestedMeetOnTheCoarser() throws IOException {
        Path three = table("a.csv", "x,volume,X,Y\n1,2,0,1\n3,2,0.3,0.7\n5,2,0.9,0.1\n");
        Path two = table("b.csv", "x,volume,Y,X\n1.5,3,0.9,0.1\n4.5,3,0.3,0.7\n");
        Invocation.of("compare", three, two, "--tolerance", 1e-14).expect(0, "onto 2 cells");
        Invocation.of("compare", two, three, "--tolerance", 1e-14).expect(0, "onto 2 cells");
        Path longer = table("c.csv", "x,volume,X,Y\n2,4,0.1,0.9\n6,4,0.7,0.3\n");
        Invocation.of("compare", three, longer, "--tolerance", 1).expect(2, "different ranges of x");
    }

    @Test
    void measurementsMayBeUnsortedSparseAndFromASpreadsheet() throws IOException {
        Path measured =
                table("m.csv", "Time (s);TOP.h2;n2;remark\r\n1,5;0,4;;a\r\n0,5;;0,9;b\r\n0,5;0,1;0,9;c\r\n2;;;d\r\n");
        Invocation.of("compare", measured, table("probes.csv", PROBES), "--tolerance", 1e-14)
                .expect(0, "TOP.h2", "n2", "remark");
    }

    @Test
    void headersMayBeRetyped() throws IOException {
        Path probes = table("probes.csv", PROBES);
        for (String header : new String[] {"top_H2", "top\u00a0H2", "Top H2 (mol/mol)", "top.H2 [-]", "H2 [-]"}) {
            Invocation.of("compare", probes, table("m.csv", "time," + header + "\n1.5,0.4\n"), "--tolerance", 1e-14)
                    .expect(0, "within");
        }
        Invocation.of("compare", probes, table("m.csv", "time,top.H2 (%)\n1.5,40\n"))
                .expect(2, "no column");
    }

    @Test
    void aFieldIsReadAtMeasuredPositions() throws IOException {
        Path field = table("a.csv", "x,y,volume,A\n0.5,0.5,1,0.2\n1.5,0.5,1,0.4\n0.5,1.5,1,0.3\n1.5,1.5,1,0.5\n");
        Path measured = table("m.csv", "X,Y,a\n1,1,0.35\n0,2,0.25\n");
        Invocation.of("compare", field, measured, "--tolerance", 1e-14).expect(0, "2 points");
    }

    @Test
    void whatCannotBeCheckedNeverPasses() throws IOException {
        Path probes = table("probes.csv", PROBES);
        for (String text : new String[] {
            "time,top.H2\n1,NaN\n", "time,top.H2\n1,\n", "time,top.H2\n", "time,Ar\n1,0.2\n",
            "time,top.H2\n7,0.2\n", "x,top.H2\n1,0.2\n", "hours,top.H2\n1,0.2\n", "time,top.H2\n1,Infinity\n"
        }) {
            Invocation.of("compare", probes, table("m.csv", text), "--tolerance", 9, "--partial")
                    .expect(2, "m.csv");
        }
        Path beyond = table("m.csv", "time,top.H2\n0,0\n3600,0.2\n");
        Invocation.of("compare", probes, beyond, "--tolerance", 9).expect(2, "1 of the 2", "--partial");
        Invocation.of("compare", probes, beyond, "--tolerance", 0, "--partial").expect(0);
        Invocation.of("compare", probes, folder.resolve("absent")).expect(2, "does not exist");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,NaN", "1,nan", "1,-nan", "1,NA", "1,#N/A", "1,", "NaN,NaN"})
    void aGapIsSkipped(String row) throws IOException {
        Path probes = table("probes.csv", PROBES);
        for (String rows : new String[] {"0,0\n" + row + "\n2,0.5\n", row + "\n0,0\n2,0.5\n"}) {
            Invocation.of("compare", probes, table("m.csv", "time,top.H2\n" + rows))
                    .expect(0, "5.000000e-02  7.071068e-02  1.000000e-01");
        }
    }

    @Test
    void aGapKeepsItsRowInALoneColumn() throws IOException {
        Invocation.of(
                        "compare",
                        table("a.csv", "A\n0.1\n0.2\n0.3\n"),
                        table("m.csv", "A\n0.1\nNaN\n0.3\n"),
                        "--tolerance",
                        0)
                .expect(0, "no value of A in 1 of its 3 rows");
    }

    @Test
    void aRunsOwnResultsHaveNoGaps() throws IOException {
        table("summary.json", "{}");
        Path measured = table("m.csv", "time,top.H2\n0,0\n");
        Invocation.of("compare", table("probes.csv", PROBES.replace("0.2", "NaN")), measured)
                .expect(2, "probes.csv:3");
        Invocation.of("compare", table("a.csv", FIELD.replace("0.2", "NaN")), table("m.csv", "x,A\n1,0\n"))
                .expect(2, "a.csv:3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Time (min)",
                "t [h]",
                "t/ms",
                "time_min",
                "Elapsed time",
                "hours",
                "Zeit (min)",
                "x [mm]",
                "X (cm)",
                "x_µm",
                "z",
                "r",
                "Depth",
                "Points:0",
                "x-coordinate",
                "position in m"
            })
    void anAxisUnderAnotherHeaderIsNamed(String header) throws IOException {
        Path measured = table("m.csv", header + ",A\n0,0.1\n1,0.2\n2,0.3\n");
        Invocation.of("compare", table("a.csv", FIELD), measured, "--partial").expect(2, '"' + header + '"');
        Invocation.of("compare", measured, table("probes.csv", PROBES)).expect(2, '"' + header + '"');
        Invocation.of("compare", measured, measured, "--tolerance", 0).expect(0);
    }

    @Test
    void anUnreadAxisBesideAKnownOneIsNamedIfItVaries() throws IOException {
        Path field = table("a.csv", FIELD);
        for (String header : new String[] {"Time (min)", "y [mm]"}) {
            Invocation.of("compare", field, table("m.csv", "x,A," + header + "\n0.5,0.1,1\n1.5,0.2,2\n"))
                    .expect(2, '"' + header + '"');
            Invocation.of("compare", field, table("m.csv", "x,A," + header + "\n0.5,0.1,1\n1.5,0.2,1\n"))
                    .expect(0, header);
        }
        Invocation.of("compare", field, table("m.csv", "Tiempo,A\n0,0.1\n60,0.2\n120,0.3\n"))
                .expect(2, "\"Tiempo\"");
        Invocation.of("compare", field, table("m.csv", "x,A\nmm,-\n0.5,0.1\n")).expect(0, "gives x in mm");
    }

    @Test
    void aTableWithNoAxisGoesRowByRowAndSaysSo() throws IOException {
        Path bare = table("m.csv", "cell,A,R,x_N2\n0,0.1,0,0\n1,0.2,0.1,0.1\n2,0.3,0.2,0.2\n");
        Invocation.of("compare", table("a.csv", FIELD), bare, "--tolerance", 0).expect(0, "rows are taken in order");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1*,0.9*", "~1,<0.9", "1†,0.9†,outlier", "1?,", "1*,NaN"})
    void markedNumbersAreNotTakenForNotes(String row) throws IOException {
        Path probes = table("probes.csv", PROBES);
        for (String rows : new String[] {"0,0\n" + row + "\n", row + "\n0,0\n", "0,0\n" + row + "\n2,0.6\n"}) {
            Invocation.of("compare", probes, table("m.csv", "time,top.H2,remark\n" + rows))
                    .expect(2, '"' + row.split(",", -1)[0] + "\" in column time");
        }
    }

    @Test
    void aNoteWithDigitsIsQuoted() throws IOException {
        Invocation.of("compare", table("probes.csv", PROBES), table("m.csv", "time,top.H2\n0,0\n1 s,0.9 (a)\n"))
                .expect(0, "m.csv:3: \"1 s,0.9 (a)\"");
    }

    private Path table(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
