package io.skytile.solvers.internal.pipe;

/** What a command does with images, which decides where it may stand in a pipeline. */
public enum StepRole {
  /** Gives an image for each that it takes, and joins its neighbours with no file between. */
  EACH_IMAGE,
  /** The same, but it plans by the headers of files, so only the steps after it can join. */
  EACH_FILE,
  /** Gives the rows of a table for each image, and joins the steps before it. */
  ROWS,
  /** Reads all its images from files, and gives an image for each. */
  ALL_IMAGES,
  /** Reads all its images from files, and gives one. */
  ONE_IMAGE,
  /** The same, where that image is a FITS cube whatever the inputs are. */
  ONE_CUBE,
  /** Reads files, and gives nothing that a step could take. */
  END,
  /** Is no step. */
  NONE;

  /** Whether it takes images that are computed as it asks for them. */
  public boolean joins() {
    return this == EACH_IMAGE || this == ROWS;
  }

  /** Whether each of its images can go on to the next step as soon as it is computed. */
  public boolean handsOn() {
    return this == EACH_IMAGE || this == EACH_FILE;
  }

  public boolean givesImages() {
    return this != ROWS && this != END && this != NONE;
  }

  boolean givesOne() {
    return this == ONE_IMAGE || this == ONE_CUBE;
  }
}
