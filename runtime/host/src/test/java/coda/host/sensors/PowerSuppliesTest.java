package coda.host.sensors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerSuppliesTest {
  @TempDir Path sysfs;

  @ParameterizedTest
  @CsvSource({
    "BAT0, , true",
    "macsmc-battery, System, true",
    "axp20x-battery, Unknown, true",
    "hidpp_battery_0, Device, false",
    "apple_mfi_fastcharge, Device, false",
    "hid-00:1f:20:aa:bb:cc-battery, , false"
  })
  void onlyTheMachinesBatteriesCount(String name, String scope, boolean counts) throws IOException {
    Path supply = Files.createDirectory(sysfs.resolve(name));
    if (scope != null) {
      Files.writeString(supply.resolve("scope"), scope + "\n");
    }
    assertThat(PowerSupplies.powersTheMachine(sysfs, name)).isEqualTo(counts);
  }

  @Test
  void withoutSysfsEveryBatteryCounts() {
    assertThat(PowerSupplies.powersTheMachine(sysfs.resolve("none"), "System Battery")).isTrue();
  }
}
