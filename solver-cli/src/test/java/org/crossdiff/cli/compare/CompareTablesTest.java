package org.crossdiff.cli.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTablesTest {
    private static final String PROBES = "time,top.H2,top.N2\n0,0,1\n1,0.2,0.8\n2,0.6,0.4\n";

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
        for (String header : new String[] {"top_H2", "Top H2 (mol/mol)", "top.H2 [-]", "H2 [-]"}) {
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
            "time,top.H2\n1,NaN\n0,0\n", "time,top.H2\n1,\n", "time,top.H2\n", "time,Ar\n1,0.2\n",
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

    private Path table(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
