package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Made headers, written as KEY=VALUE words. */
final class Headers {
  static final String SIZE = "NAXIS=2 NAXIS1=2000 NAXIS2=1500 CRPIX1=900.5 CRPIX2=-20 ";
  static final String PLACE = "CRVAL1=10 CRVAL2=20 ";
  static final String STEP = "CDELT1=-1E-3 CDELT2=1.1E-3 ";
  static final String CD = "CD1_1=-1E-4 CD1_2=3E-4 CD2_1=2.9E-4 CD2_2=1.2E-4 ";
  static final String SIP =
      "A_ORDER=3 B_ORDER=4 A_0_0=0.3 A_1_0=1E-4 A_2_0=2E-6 A_1_1=-3E-6 A_0_3=1E-9 A_4_0=1"
          + " B_0_2=4E-6 B_2_1=-2E-9 B_1_3=1E-12 ";
  static final String PV = "PV1_0=1E-3 PV1_1=1.01 PV1_4=0.02 PV1_7=-0.01 PV2_1=0.99 PV2_5=0.03 ";

  private static final List<String> CODES =
      List.of("TAN", "SIN", "ZEA", "ARC", "STG", "CAR", "CEA", "MER", "SFL", "AIT", "MOL");
  private static final String ZPX = "wtype=zpx projp0=0. projp1=1. projp2=0. projp3=337.74";
  private static final List<String> FRAMES =
      List.of(
          "EQUINOX=1950",
          "EPOCH=1950",
          "RADESYS='FK4'",
          "RADESYS='FK4' EQUINOX=1900",
          "RADESYS='FK4-NO-E' EQUINOX=1975",
          "RADESYS='FK5' EQUINOX=1975",
          "EQUINOX=2015.5");
  private static final List<String> PLACES =
      List.of(
          PLACE,
          "CRVAL1=359.99 CRVAL2=-89.5 ",
          "CRVAL1=-30 CRVAL2=90 ",
          "CRVAL1=200 CRVAL2=-90 ",
          "CRVAL1=180 CRVAL2=0 ",
          "CRVAL1=180 CRVAL2=0 LONPOLE=90 LATPOLE=35 ",
          PLACE + "LONPOLE=40 ",
          PLACE + "LATPOLE=-90 ",
          PLACE + "LATPOLE=0 ",
          "CRVAL1=70 CRVAL2=-20 LATPOLE=0 ",
          "CRVAL1=70 CRVAL2=-20 LONPOLE=160 LATPOLE=-50 ",
          PLACE + "LONPOLE=5 PV1_0=0 PV1_1=0 PV1_3=30 PV1_4=-80 ");
  private static final List<String> MATRICES =
      List.of(
          STEP,
          STEP + "CROTA2=33 ",
          STEP + "PC1_1=0.8 PC1_2=0.5 PC2_1=-0.6 CROTA2=10 ",
          STEP + "PC001001=0.8 PC001002=0.5 PC002001=-0.6 ",
          STEP + "PC01_01=0.8 PC01_02=0.5 PC02_01=-0.6 ",
          STEP + CD + "PC1_2=0.1 ",
          CD + "CDELT1=5 CROTA2=10 ",
          "CDELT1=-0.02 CDELT2=0.02 ");

  private Headers() {}

  static String axes(String code) {
    return "CTYPE1='RA---%s' CTYPE2='DEC--%s' ".formatted(code, code) + SIZE;
  }

  /** Each projection with each place, matrix, unit, order of axes and distortion. */
  static List<String> supported() {
    List<String> all = new ArrayList<>();
    for (String code : CODES) {
      PLACES.forEach(place -> all.add(axes(code) + place + CD));
      for (String matrix : MATRICES) {
        all.add(axes(code) + PLACE + matrix);
        all.add(axes(code + "-SIP") + PLACE + matrix + SIP);
        all.add(swapped(code) + PLACE + matrix + "CROTA1=20");
      }
      all.add(swapped(code + "-SIP") + PLACE + CD + SIP);
      all.add(
          axes(code)
              + "CUNIT1='arcsec' CUNIT2='arcmin' CRVAL1=9000 CRVAL2=600 CD1_1=-1 CD1_2=0.2 CD2_2=0.02");
      all.add(
          axes(code)
              + "CUNIT1='rad' CUNIT2='mas' CRVAL1=2 CRVAL2=9E7 CDELT1=-1E-6 CDELT2=200 CROTA2=9");
    }
    String tan = axes("TAN") + PLACE + CD;
    all.add(tan + SIP);
    all.add(tan + PV);
    all.add(tan + "CRVAL1=11 CD1_1=-2E-4");
    all.add(tan + "CUNIT1='degree' CUNIT2='DEG' RADESYS='ICRS' D2IMFILE='N/A'");
    all.add(axes("TAN-SIP") + PLACE + CD);
    all.add(axes("TAN-SIP") + PLACE + CD + SIP + PV);
    all.add(axes("SIN") + PLACE + STEP + "PV2_1=0.3 PV2_2=-1.7");
    all.add(axes("SIN") + PLACE + STEP + "PROJP1=0.3 PROJP2=-1.7");
    all.add(swapped("SIN") + PLACE + STEP + "PV1_1=0.3 PV1_2=-1.7");
    all.add(axes("TPV") + PLACE + CD + everyTpvTerm());
    all.add(axes("TPV") + PLACE + CD.replace("CD", "PC") + "CDELT1=1 CDELT2=1 " + PV);
    all.add(axes("TPV") + PLACE + STEP + "CROTA2=33 PV1_1=1.01 PV1_4=1E-6 PV2_1=1 PV2_6=2E-6");
    for (String place : List.of(PLACE, "CRVAL1=300 CRVAL2=-70 ")) {
      all.add(axes("NCP") + place + STEP);
      all.add(axes("GLS") + place + STEP);
      all.add(axes("CEA") + place + STEP + "PV2_1=0.7");
      all.add(axes("ZPN") + place + CD + "PV2_1=1 PV2_3=-60");
      all.add(axes("ZPN") + place + STEP + "PROJP1=1 PROJP3=42 PROJP5=-1E4");
      all.add(axes("ZPN") + place + STEP + "PV2_0=-1E-6 PV2_1=0.975 PV2_2=-0.807 PV2_3=0.337");
      for (String frame : FRAMES) {
        all.add(axes("TAN") + place + CD + frame);
      }
      for (String system : List.of("G", "S", "E")) {
        String names = "CTYPE1='%sLON-AIT' CTYPE2='%sLAT-AIT' ".formatted(system, system);
        all.add(names + SIZE + place + STEP);
        all.add(names.replace("AIT", "TAN") + SIZE + place + CD + "RADESYS='FK5' EQUINOX=2020");
      }
      all.add("CTYPE1='GLAT-CAR' CTYPE2='GLON-CAR' " + SIZE + "CRVAL1=10 CRVAL2=300 " + STEP);
    }
    for (int kind = 1; kind <= 3; kind++) {
      all.add(axes("TNX") + PLACE + CD + surfaces("wtype=tnx", kind + ". 4. 3. 0.", 6));
      all.add(axes("TNX") + PLACE + CD + surfaces("wtype=tnx", kind + ". 3. 4. 1.", 12));
      all.add(axes("ZPX") + PLACE + CD + surfaces(ZPX, kind + ". 4. 4. 2.", 10));
    }
    all.add(SIZE.replaceAll("CRPIX.*", "") + plate());
    return all;
  }

  /** IRAF's cards, with ~ for each blank. */
  private static String surfaces(String start, String shape, int coefficients) {
    StringBuilder words = new StringBuilder("WAT0_001='system=image' ");
    for (int axis = 1; axis <= 2; axis++) {
      StringBuilder text = new StringBuilder(start);
      text.append(axis == 1 ? " axtype=ra lngcor = \"" : " axtype=dec latcor = \"");
      text.append(shape).append(" -0.2 0.6 -0.3 0.55");
      for (int i = 0; i < coefficients; i++) {
        text.append(String.format(Locale.ROOT, " %.6E", 1e-4 * Math.sin(5.0 * i + axis)));
      }
      text.append(" \"");
      for (int at = 0; at < text.length(); at += 68) {
        String piece = text.substring(at, Math.min(text.length(), at + 68)).replace(' ', '~');
        words.append("WAT%d_00%d='%s' ".formatted(axis, at / 68 + 1, piece));
      }
    }
    return words.toString();
  }

  private static String plate() {
    StringBuilder words =
        new StringBuilder(
            "PLTRAH=3 PLTRAM=7 PLTRAS=46.8 PLTDECSN='-~~~~~~~' PLTDECD=0 PLTDECM=12 PLTDECS=59.2 CNPIX1=8860"
                + " CNPIX2=1708 XPIXELSZ=25.28 YPIXELSZ=25.2 PPO1=0 PPO2=0 PPO3=176616.9 PPO4=0"
                + " PPO5=0 PPO6=177193.5 EQUINOX=2000 AMDX1=67.22 AMDY1=67.25 ");
    for (int term = 2; term <= 20; term++) {
      double size = term > 13 ? 0 : term == 13 ? 1e-11 : term > 3 ? 1e-6 : 0.3;
      words.append(String.format(Locale.ROOT, "AMDX%d=%.6E ", term, size * Math.sin(term)));
      words.append(String.format(Locale.ROOT, "AMDY%d=%.6E ", term, size * Math.cos(term)));
    }
    return words.toString();
  }

  private static String swapped(String code) {
    return "CTYPE1='DEC--%s' CTYPE2='RA---%s' ".formatted(code, code) + SIZE;
  }

  private static String everyTpvTerm() {
    StringBuilder words = new StringBuilder();
    for (int axis = 1; axis <= 2; axis++) {
      for (int term = 0; term < 40; term++) {
        double value = term == 1 ? 1.002 : 0.01 * Math.sin(7.0 * term + axis);
        words.append(String.format(Locale.ROOT, "PV%d_%d=%.6E ", axis, term, value));
      }
    }
    return words.toString();
  }

  static List<String> cards(String words) {
    return Arrays.stream(words.strip().split(" +"))
        .map(word -> "%-8s= %-70s".formatted((Object[]) word.replace('~', ' ').split("=", 2)))
        .toList();
  }

  static SkyProjection projection(String words) {
    return SkyProjection.of(
            Cards.of(cards(words)),
            reason -> {
              throw new AssertionError(words + ": " + reason);
            })
        .orElseThrow();
  }
}
