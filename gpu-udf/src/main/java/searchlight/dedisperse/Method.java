package searchlight.dedisperse;

import searchlight.settings.Setting;

/** How the sums over channels are shared between trials. */
public enum Method {
    /** Trials share a partial sum only where their delays are the same, so the result is that of brute force. */
    EXACT,
    /** Trials share a partial sum where their delays are close: a tree. See {@link Node} for the error. */
    FAST;

    public static final Setting<Method> SETTING = Setting.choice(
            "dedispersion", FAST, "exact equals brute force bit for bit; fast is a tree with small delay errors.");
}
