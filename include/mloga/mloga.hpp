// The whole API but the Eigen adapter, which is in <mloga/eigen.hpp>.
#pragma once

#include "mloga/apply.hpp"
#include "mloga/columns.hpp"
#include "mloga/compress.hpp"
#include "mloga/compressed_graph.hpp"
#include "mloga/error.hpp"
#include "mloga/execution.hpp"
#include "mloga/generate.hpp"
#include "mloga/graph.hpp"
#include "mloga/io.hpp"
#include "mloga/order.hpp"
#include "mloga/score.hpp"
