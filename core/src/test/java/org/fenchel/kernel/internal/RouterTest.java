package org.fenchel.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.junit.jupiter.api.Test;

class RouterTest {
  private record Blocked(Backend backend) implements BackendProvider {
    @Override
    public Optional<String> obstacle() {
      return Optional.of("the moon is wrong");
    }

    @Override
    public String detail() {
      return "never asked";
    }

    @Override
    public Kernels open(Request request, Kernels host) {
      throw new AssertionError("A back end that cannot run was opened.");
    }
  }

  private final Router router = new Router(List.of(new Blocked(Backend.SIMD)));

  @Test
  void autoFallsBackAndSaysWhy() {
    Workspace workspace = router.route(new Request(Backend.AUTO, 1));
    assertThat(workspace.backend()).isEqualTo(Backend.REFERENCE);
    assertThat(workspace.warnings()).singleElement().asString().contains("the moon is wrong");
  }

  @Test
  void namingOneThatCannotRunIsAnError() {
    assertThatThrownBy(() -> router.route(new Request(Backend.SIMD, 1)))
        .isInstanceOf(BackendUnavailableException.class)
        .hasMessageContaining("the moon is wrong");
    assertThatThrownBy(() -> router.route(new Request(Backend.CUDA, 1)))
        .isInstanceOf(BackendUnavailableException.class)
        .hasMessageContaining("cuda");
  }
}
