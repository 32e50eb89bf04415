package org.fenchel;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Scores;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.fenchel");

  /** These were released in {@code svm}, and belong to the data layer. */
  private static final DescribedPredicate<JavaClass> RELEASED_DATA =
      belongToAnyOf(Dataset.class, Samples.class, Scores.class);

  @Test
  void importsPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("kernel")
        .definedBy("org.fenchel.kernel..")
        .layer("linalg")
        .definedBy("org.fenchel.linalg..")
        .layer("operator")
        .definedBy("org.fenchel.operator..")
        .layer("function")
        .definedBy("org.fenchel.function..")
        .layer("solver")
        .definedBy("org.fenchel.solver..")
        .layer("data")
        .definedBy(resideInAPackage("org.fenchel.data..").or(RELEASED_DATA))
        .layer("glm")
        .definedBy("org.fenchel.glm..")
        .layer("imaging")
        .definedBy("org.fenchel.imaging..")
        .layer("svm")
        .definedBy(resideInAPackage("org.fenchel.svm..").and(not(RELEASED_DATA)))
        .layer("regression")
        .definedBy("org.fenchel.regression..")
        .layer("program")
        .definedBy("org.fenchel.program..")
        .layer("portfolio")
        .definedBy("org.fenchel.portfolio..")
        .layer("machine")
        .definedBy("org.fenchel.machine..")
        .whereLayer("kernel")
        .mayNotAccessAnyLayer()
        .whereLayer("linalg")
        .mayOnlyAccessLayers("kernel")
        .whereLayer("operator")
        .mayOnlyAccessLayers("kernel", "linalg")
        .whereLayer("function")
        .mayOnlyAccessLayers("kernel", "linalg", "operator")
        .whereLayer("solver")
        .mayOnlyAccessLayers("kernel", "linalg", "operator", "function")
        .whereLayer("data")
        .mayOnlyBeAccessedByLayers("glm", "svm", "regression")
        .whereLayer("glm")
        .mayOnlyBeAccessedByLayers("svm", "regression")
        .whereLayer("svm")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("regression")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("imaging")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("program")
        .mayOnlyBeAccessedByLayers("portfolio")
        .whereLayer("portfolio")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("machine")
        .mayNotBeAccessedByAnyLayer()
        .check(CORE);
  }

  @Test
  void coreNeedsOnlyTheJdk() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("java..", "org.fenchel..", "org.jspecify..")
        .check(CORE);
  }

  @Test
  void onlyTheKernelLayerKnowsABackEnd() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.fenchel.kernel..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.reference..")
        .check(CORE);
  }

  @Test
  void noPublicSignatureShowsAnInternalType() {
    Stream<JavaClass> shown =
        CORE.stream()
            .filter(
                type ->
                    !type.getPackageName().contains(".internal")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream());
    assertThat(shown).isNotEmpty().noneMatch(type -> type.getPackageName().contains(".internal"));
  }
}
