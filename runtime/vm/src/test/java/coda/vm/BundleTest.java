package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.vm.bundle.Bundle;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleTest {
  @TempDir Path directory;

  private byte[] build(String folder, String lineEnd) throws IOException {
    Path place = Files.createDirectory(directory.resolve(folder));
    Files.writeString(
        place.resolve("part.coda"), "let greet () =" + lineEnd + " tell met; print \"hé\"");
    return Coda.compile(
            Files.writeString(
                place.resolve("app.coda"), "import Part" + lineEnd + "let main () = Part.greet ()"))
        .orElseThrow()
        .bundle();
  }

  private static String refusal(byte[] bytes) {
    return Coda.open(bytes, "app.cob").diagnostics().get(0).message();
  }

  @Test
  void itIsTheSameFromAnyFolderAndRunsWithoutItsFiles() throws IOException {
    byte[] bundle = build("one", "\n");
    assertThat(build("another", "\r\n")).isEqualTo(bundle);
    Program program =
        Coda.compile(Files.write(directory.resolve("moved.cob"), bundle)).orElseThrow();
    assertThat(program.bundle()).isEqualTo(bundle);
    assertThat(Bundle.read(bundle, "").history()).contains("tell met");
    StringBuilder printed = new StringBuilder();
    Host.builder().output(printed).build().load(program).start();
    assertThat(printed).hasToString("hé");
  }

  @Test
  void everyCutAndEveryChangedByteIsRefused() throws IOException {
    byte[] bundle = build("one", "\n");
    for (int i = 1; i < bundle.length; i++) {
      assertThat(refusal(Arrays.copyOf(bundle, i))).contains("cut short");
      byte[] altered = bundle.clone();
      altered[i] ^= 1;
      assertThat(refusal(altered)).containsAnyOf("altered", "not a bundle", "newer", "cut short");
    }
    assertThat(refusal(Arrays.copyOf(bundle, bundle.length + 1))).contains("altered");
    assertThat(refusal(Arrays.copyOf(bundle, Bundle.MAX_BYTES + 1))).contains("limit of 32 MB");
    assertThat(refusal(ByteBuffer.wrap(bundle).putInt(8, 2).array()))
        .isEqualTo("this bundle has format 2, which is newer than this Coda's 1");
  }
}
