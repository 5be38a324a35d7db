package io.skytile.solvers.internal.calibrate;

import io.skytile.solvers.internal.ops.calibrate.CosmicRays;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.HeaderRules;
import io.skytile.solvers.internal.ops.stack.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user asks of a calibration. Files and folders are as they were typed.
 *
 * @param named further inputs that count as of one kind, whatever their headers say
 * @param masters a folder of saved masters
 * @param saveMasters the folder that gets the new ones
 * @param withoutMasters whether frames only lose their overscan and cosmic rays
 */
public record CalibrationSettings(
    HeaderRules rules,
    Map<FrameKind, List<String>> named,
    Method method,
    @Nullable CosmicRays cosmicRays,
    @Nullable String badPixels,
    @Nullable String masters,
    @Nullable String saveMasters,
    boolean withoutMasters) {}
