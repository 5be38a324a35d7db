package io.skytile.formats.internal.coordinates.sky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.fits.Cards;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorldMappingTest {
  private static final List<String> TURNED =
      RelativeGrid.cards(
          "m42", new double[] {10, 20}, new double[] {100, 200}, new double[] {0, -2, 2, 0});

  @Test
  void framesOnOneRelativeGridMapToEachOther() {
    double[] origin = {0, 0};
    WorldMapping reference =
        mapping(RelativeGrid.cards("m42", origin, origin, new double[] {1, 0, 0, 1}));
    WorldMapping turned = mapping(TURNED);

    assertThat(turned.toPixelOf(reference, 11, 23))
        .containsExactly(new double[] {94, 202}, within(1e-9));
    assertThat(reference.toPixelOf(turned, 94, 202))
        .containsExactly(new double[] {11, 23}, within(1e-9));
    assertThat(turned.pixelArea(5, 5)).isCloseTo(4, within(1e-9));
  }

  @Test
  void aRelativeGridMayHaveSipTerms() {
    List<String> cards = new ArrayList<>(TURNED);
    cards.addAll(Headers.cards("A_ORDER=2 B_ORDER=2 A_2_0=1E-3"));

    assertThat(mapping(cards).toWorld(20, 20))
        .containsExactly(new double[] {100, 220.2}, within(1e-9));
    assertThat(mapping(cards).toPixel(100, 220.2))
        .containsExactly(new double[] {20, 20}, within(1e-9));
  }

  @Test
  void aRelativeGridIsNotTheSky() {
    List<String> reasons = new ArrayList<>();
    WorldMapping sky = Headers.projection(Headers.axes("TAN") + Headers.PLACE + Headers.STEP);

    assertThat(SkyProjection.of(Cards.of(TURNED), reasons::add)).isEmpty();
    assertThat(reasons).singleElement().asString().contains("not to the sky");
    assertThatThrownBy(() -> sky.toPixelOf(mapping(TURNED), 0, 0)).hasMessageContaining("m42");
  }

  @Test
  void anEqualAreaProjectionHasOneArea() {
    WorldMapping sky = Headers.projection(Headers.axes("ZEA") + Headers.PLACE + Headers.STEP);

    assertThat(sky.pixelArea(30_000, -20_000)).isCloseTo(1.1e-6, within(1e-14));
  }

  private static WorldMapping mapping(List<String> cards) {
    return WorldMapping.of(Cards.of(cards), reason -> {}).orElseThrow();
  }
}
