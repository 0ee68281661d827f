package org.crossdiff.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Imports run one way, in the library and in the command. */
class LayeringTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.crossdiff");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.crossdiff.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void linearAlgebraAndKernelsKnowNothingOfMixturesOrMeshes() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..internal.linear..", "..internal.sparse..", "..internal.lanes..", "..internal.parallel..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..crossdiff.model..", "..mesh..", "..physics..", "..assembly..", "..layout..", "..scheme..")
                .check(CLASSES);
    }

    @Test
    void onlyTheKernelsTouchTheVectorModule() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.lanes..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(CLASSES);
    }
}
