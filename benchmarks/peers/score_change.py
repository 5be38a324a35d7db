"""Scores a change mask against two label images, in which 255 marks a labelled pixel."""

import argparse

import cv2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "mask", "changed", "unchanged":
        parser.add_argument(name)
    paths = parser.parse_args()
    mask, changed, unchanged = (
        cv2.imread(path, cv2.IMREAD_UNCHANGED)
        for path in (paths.mask, paths.changed, paths.unchanged)
    )
    found = mask == 1
    hits, misses = found[changed == 255].sum(), (~found[changed == 255]).sum()
    alarms, rejections = found[unchanged == 255].sum(), (~found[unchanged == 255]).sum()
    total = hits + misses + alarms + rejections
    accuracy = (hits + rejections) / total
    chance = (hits + alarms) * (hits + misses) + (rejections + misses) * (rejections + alarms)
    kappa = (accuracy - chance / total**2) / (1 - chance / total**2)
    print(f"accuracy {accuracy:.3f} kappa {kappa:.3f}", end=" ")
    print(f"precision {hits / (hits + alarms):.3f} recall {hits / (hits + misses):.3f}")


if __name__ == "__main__":
    main()
