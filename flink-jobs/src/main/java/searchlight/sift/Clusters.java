package searchlight.sift;

import elki.clustering.dbscan.DBSCAN;
import elki.data.Cluster;
import elki.data.NumberVector;
import elki.data.model.Model;
import elki.data.type.TypeUtil;
import elki.database.StaticArrayDatabase;
import elki.database.ids.DBIDIter;
import elki.database.ids.DBIDRange;
import elki.database.relation.Relation;
import elki.datasource.ArrayAdapterDatabaseConnection;
import elki.distance.minkowski.EuclideanDistance;
import elki.index.tree.spatial.kd.SmallMemoryKDTree;
import elki.logging.Logging;
import elki.result.Metadata;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import searchlight.domain.Band;
import searchlight.domain.Pulse;

/**
 * DBSCAN in the plane of mid-sweep time and half the sweep, both in seconds. A step of one second along either axis
 * moves the two ends of a track by one second, so one radius suits every DM and band.
 */
final class Clusters {
    /** A point counts as its own neighbour. */
    private static final int MIN_POINTS = 5;

    private static final int LEAF_POINTS = 1;
    private static final double RADIUS_S = 0.05;
    /** The peak filter leaves neighbours at least six samples apart. */
    private static final int MIN_RADIUS_SAMPLES = 16;

    private Clusters() {}

    /**
     * Each cluster with its brightest pulse first, the brightest cluster first. A point that DBSCAN calls noise is a
     * cluster of one: a faint, narrow burst often leaves fewer than five points.
     */
    static List<List<Pulse>> of(List<Pulse> pulses, Band band) {
        List<Pulse> sorted = new ArrayList<>(pulses);
        sorted.sort(Comparator.comparingDouble(pulse -> -pulse.snr()));
        int[] labels = new int[sorted.size()];
        Arrays.setAll(labels, i -> i);
        if (sorted.size() >= MIN_POINTS) {
            Elki.label(sorted, band, labels);
        }
        Map<Integer, List<Pulse>> clusters = new LinkedHashMap<>();
        for (int i = 0; i < labels.length; i++) {
            clusters.computeIfAbsent(labels[i], label -> new ArrayList<>()).add(sorted.get(i));
        }
        return List.copyOf(clusters.values());
    }

    /** A class of its own, so that ELKI is not loaded until there is something to cluster. */
    private static final class Elki {
        /** DBSCAN warns of sparse points, which are the usual case. The field keeps the logger and its level alive. */
        private static final Logger DBSCAN_LOG = Logger.getLogger(DBSCAN.class.getName());

        static {
            // First, because ELKI resets every level when it makes its first logger.
            Logging.getLogger(DBSCAN.class);
            DBSCAN_LOG.setLevel(Level.SEVERE);
        }

        /** Gives the members of each cluster the label of one of them. */
        static void label(List<Pulse> pulses, Band band, int[] labels) {
            double[][] points = new double[pulses.size()][];
            Arrays.setAll(points, i -> {
                double halfSweepS = band.sweepS(pulses.get(i).dm()) / 2;
                return new double[] {pulses.get(i).timeS() + halfSweepS, halfSweepS};
            });
            // Ids from 0: ELKI would otherwise draw them from a counter that a long run exhausts.
            StaticArrayDatabase database = new StaticArrayDatabase(new ArrayAdapterDatabaseConnection(points, null, 0));
            database.initialize();
            Relation<NumberVector> relation = database.getRelation(TypeUtil.NUMBER_VECTOR_FIELD);
            DBIDRange ids = (DBIDRange) relation.getDBIDs();
            double radiusS = Math.max(RADIUS_S, MIN_RADIUS_SAMPLES * band.sampleS());
            try {
                for (Cluster<?> cluster : dbscan(relation, radiusS)) {
                    if (!cluster.isNoise()) {
                        int label = ids.getOffset(cluster.getIDs().iter());
                        for (DBIDIter member = cluster.getIDs().iter(); member.valid(); member.advance()) {
                            labels[ids.getOffset(member)] = label;
                        }
                    }
                }
            } finally {
                // The relation knows it only weakly, and ELKI does not expect it to be collected first.
                Reference.reachabilityFence(database);
            }
        }

        /**
         * ELKI finds an index through a static map that is weak in the relation. The index holds the relation, so one
         * that stayed attached would keep its points for ever.
         */
        private static List<Cluster<Model>> dbscan(Relation<NumberVector> relation, double radiusS) {
            SmallMemoryKDTree<NumberVector> tree = new SmallMemoryKDTree<>(relation, LEAF_POINTS);
            tree.initialize();
            Metadata.hierarchyOf(relation).addChild(tree);
            try {
                return new DBSCAN<NumberVector>(EuclideanDistance.STATIC, radiusS, MIN_POINTS)
                        .run(relation)
                        .getAllClusters();
            } finally {
                Metadata.hierarchyOf(relation).removeChild(tree);
            }
        }
    }
}
