// Solves a .g2o file with Ceres on one thread, from the same chordal start as Wheelwright.
// Prints the final cost and the least CPU time of several tries. Reading the file is not timed.
#include <ceres/ceres.h>

#include <Eigen/Dense>
#include <Eigen/SparseCholesky>
#include <ctime>
#include <fstream>
#include <sstream>

using namespace Eigen;

struct Edge {
  int from, to;
  Vector3d shift;
  Quaterniond turn;
  double yaw;
  Matrix<double, 6, 6> information, root;
};

struct PlaneError {
  const Edge& edge;
  template <class T>
  bool operator()(const T* a, const T* b, T* out) const {
    const T c = cos(a[2]), s = sin(a[2]), dx = b[0] - a[0], dy = b[1] - a[1];
    const T x = c * dx + s * dy - edge.shift.x(), y = c * dy - s * dx - edge.shift.y();
    const T turn = b[2] - a[2] - edge.yaw;
    const double cz = std::cos(edge.yaw), sz = std::sin(edge.yaw);
    const Matrix<T, 3, 1> error(cz * x + sz * y, cz * y - sz * x,
                                turn - 2 * M_PI * floor((turn + M_PI) / (2 * M_PI)));
    Map<Matrix<T, 3, 1>>{out} = edge.root.topLeftCorner<3, 3>() * error;
    return true;
  }
};

struct VolumeError {
  const Edge& edge;
  template <class T>
  bool operator()(const T* a, const T* b, T* out) const {
    using Point = Map<const Matrix<T, 3, 1>>;
    const Quaternion<T> back = Quaternion<T>(a + 3).conjugate(), undo = edge.turn.conjugate().cast<T>();
    const Quaternion<T> turn = undo * back * Quaternion<T>(b + 3);
    Matrix<T, 6, 1> error;
    error << undo * (back * (Point(b) - Point(a)) - edge.shift.cast<T>()), turn.vec();
    if (turn.w() < T(0)) error.template tail<3>() *= T(-1);
    Map<Matrix<T, 6, 1>>{out} = edge.root * error;
    return true;
  }
};

// Minimises the sum of |x_to - A x_from - c|² under W, with node 0 held at `first`.
struct Linear {
  std::vector<Triplet<double>> terms;
  MatrixXd right, first;
  Linear(int nodes, MatrixXd first) : right(MatrixXd::Zero(first.rows() * nodes, first.cols())), first(first) {}

  template <class Square, class Column>
  void add(const Edge& edge, const Square& A, const Square& W, const Column& c) {
    constexpr int d = Square::RowsAtCompileTime;
    const int nodes[2] = {edge.from, edge.to};
    const Square slopes[2] = {-A, Square::Identity()};
    for (int i = 0; i < 2; i++) {
      right.middleRows<d>(d * nodes[i]) += slopes[i].transpose() * W * c;
      for (int k = 0; k < 2 && nodes[i] > 0; k++) {
        const Square block = slopes[i].transpose() * W * slopes[k];
        if (nodes[k] == 0) right.middleRows<d>(d * nodes[i]) -= block * first;
        else if (nodes[k] <= nodes[i])
          for (int n = 0; n < d * d; n++)
            terms.emplace_back(d * (nodes[i] - 1) + n % d, d * (nodes[k] - 1) + n / d, block(n));
      }
    }
  }

  MatrixXd solve() {
    const int size = right.rows() - first.rows();
    SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(terms.begin(), terms.end());
    MatrixXd all(right.rows(), right.cols());
    all << first, SimplicialLDLT<SparseMatrix<double>>(matrix).solve(right.bottomRows(size));
    return all;
  }
};

template <int d>
double optimise(const std::vector<Edge>& edges, int nodes) {
  using Square = Matrix<double, d, d>;
  const auto turnOf = [](const Edge& edge) -> Square { return edge.turn.matrix().topLeftCorner<d, d>(); };
  Linear rotations(nodes, Matrix<double, d, 2>::Identity()), positions(nodes, Matrix<double, d, 1>::Zero());
  for (const Edge& edge : edges) {
    const double weight =
        d == 2 ? edge.information(2, 2) : 3 / edge.information.diagonal().tail<3>().cwiseInverse().sum();
    rotations.add<Square>(edge, turnOf(edge).transpose(), weight * Square::Identity(), Matrix<double, d, 2>::Zero());
  }
  const MatrixXd rows = rotations.solve();
  std::vector<Matrix3d> R(nodes);
  for (int i = 0; i < nodes; i++) {
    Vector3d a = Vector3d::Zero(), b = Vector3d::Zero();
    a.head<d>() = rows.block<d, 1>(d * i, 0).normalized();
    b.head<d>() = rows.block<d, 1>(d * i, 1).normalized();
    const Vector3d sum = (a + b).normalized(), gap = (a - b).normalized();
    const Vector3d x = (sum + gap).normalized(), y = (sum - gap).normalized();
    R[i] << x.transpose(), y.transpose(), x.cross(y).transpose();
  }
  for (const Edge& edge : edges) {
    const Square from = R[edge.from].topLeftCorner<d, d>(), frame = from * turnOf(edge);
    const Square weight = frame * edge.information.topLeftCorner<d, d>() * frame.transpose();
    positions.add<Square>(edge, Square::Identity(), weight, (from * edge.shift.head<d>()).eval());
  }
  const MatrixXd places = positions.solve();

  std::vector<Matrix<double, 7, 1>> poses(nodes);
  ceres::Problem problem;
  auto* manifold = new ceres::ProductManifold<ceres::EuclideanManifold<3>, ceres::EigenQuaternionManifold>;
  for (int i = 0; i < nodes; i++) {
    poses[i].head<d>() = places.block<d, 1>(d * i, 0);
    if (d == 2) poses[i][2] = std::atan2(R[i](1, 0), R[i](0, 0));
    else {
      poses[i].tail<4>() = Quaterniond(R[i]).coeffs();
      problem.AddParameterBlock(poses[i].data(), 7, manifold);
    }
  }
  for (const Edge& edge : edges) {
    ceres::CostFunction* cost;
    if (d == 2) cost = new ceres::AutoDiffCostFunction<PlaneError, 3, 3, 3>(new PlaneError{edge});
    else cost = new ceres::AutoDiffCostFunction<VolumeError, 6, 7, 7>(new VolumeError{edge});
    problem.AddResidualBlock(cost, nullptr, poses[edge.from].data(), poses[edge.to].data());
  }
  problem.SetParameterBlockConstant(poses[0].data());
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  options.max_num_iterations = 200;
  options.logging_type = ceres::SILENT;
  // From a good start, the default radius only slows Ceres down, about threefold.
  options.initial_trust_region_radius = 1e12;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  return 2 * summary.final_cost;
}

int main(int, char** arguments) {
  std::ifstream file(arguments[1]);
  std::vector<Edge> edges;
  int nodes = 0, freedom = 0;
  for (std::string line, tag; std::getline(file, line);) {
    std::istringstream in(line);
    if (!(in >> tag) || tag.rfind("EDGE", 0) != 0) continue;
    freedom = tag == "EDGE_SE2" ? 3 : 6;
    Edge edge{0, 0, Vector3d::Zero(), Quaterniond::Identity(), 0, Matrix<double, 6, 6>::Identity()};
    in >> edge.from >> edge.to >> edge.shift.x() >> edge.shift.y();
    if (freedom == 3) {
      in >> edge.yaw;
      edge.turn = AngleAxisd(edge.yaw, Vector3d::UnitZ());
    } else in >> edge.shift.z() >> edge.turn.x() >> edge.turn.y() >> edge.turn.z() >> edge.turn.w();
    edge.turn.normalize();
    for (int i = 0; i < freedom; i++)
      for (int k = i; k < freedom; k++) {
        in >> edge.information(i, k);
        edge.information(k, i) = edge.information(i, k);
      }
    edge.root = edge.information.llt().matrixU();
    nodes = std::max({nodes, edge.from + 1, edge.to + 1});
    edges.push_back(edge);
  }
  double cost = 0, least = 1e9;
  for (int tries = std::atoi(arguments[2]); tries > 0; tries--) {
    const std::clock_t start = std::clock();
    cost = freedom == 3 ? optimise<2>(edges, nodes) : optimise<3>(edges, nodes);
    least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::printf("%.9g %.6f\n", cost, least);
}
