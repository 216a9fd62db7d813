# -*- Mode: python; py-indent-offset: 4; indent-tabs-mode: nil; coding: utf-8; -*-
# The build inside ns-3.35. Its lists repeat cmake/sources.cmake, and a test compares them.

import re

NAME = 'vacation-queues'
MODULE_VERSION = '0.1.0'


def find_obstacle(conf, ns3_version):
    """Return why the module cannot be built, or None."""
    release = re.match(r'3\.(\d+)', ns3_version)
    if release and int(release.group(1)) < 35:
        return 'it needs ns-3.35 or later, and this is ns-' + ns3_version
    if not conf.check_cfg(package='eigen3', args='--cflags', uselib_store='VACATION_EIGEN',
                          mandatory=False):
        return 'it needs Eigen (libeigen3-dev) and pkg-config'
    if not conf.check_cxx(header_name='boost/math/special_functions/gamma.hpp', define_name='',
                          mandatory=False):
        return 'it needs Boost (libboost-dev)'
    return None


def configure(conf):
    if conf.path.name != NAME:
        conf.fatal('ns-3 names a module after its folder: rename %s to %s'
                   % (conf.path.abspath(), NAME))

    ns3_version = conf.srcnode.find_node('VERSION').read().strip()
    obstacle = find_obstacle(conf, ns3_version)
    conf.report_optional_feature(NAME, NAME, obstacle is None, obstacle)
    if obstacle:
        conf.env.append_value('MODULES_NOT_BUILT', NAME)
        return

    for folder in conf.env.INCLUDES_VACATION_EIGEN:
        conf.env.append_value('CXXFLAGS_VACATION', ['-isystem', folder])
    defines = ['VACATION_VERSION="%s"' % MODULE_VERSION,
               'VACATION_NS3_VERSION="%s"' % ns3_version,
               'VACATION_HAVE_WIMAX']
    if conf.check_cxx(header_name='nlohmann/json.hpp', define_name='', mandatory=False):
        defines.append('VACATION_HAVE_JSON')
    if conf.check_cxx(header_name='pcap/pcap.h', lib='pcap', uselib_store='VACATION',
                      define_name='', mandatory=False):
        defines.append('VACATION_HAVE_PCAP')
    if conf.check_cxx(header_name='zlib.h', lib='z', uselib_store='VACATION',
                      define_name='', mandatory=False):
        defines.append('VACATION_HAVE_ZLIB')
    if conf.check_cfg(package='ompi-c', args='--cflags --libs', uselib_store='VACATION',
                      mandatory=False):
        defines.append('VACATION_HAVE_MPI')
    conf.env.DEFINES_VACATION = defines


def build(bld):
    module = bld.create_ns3_module(NAME, [
        'core', 'network', 'internet', 'applications', 'point-to-point', 'traffic-control',
        'energy', 'stats', 'wimax', 'mobility',
        ])
    module.use.append('VACATION')
    # Unoptimized, Eigen is a hundred times slower.
    if bld.env.BUILD_PROFILE == 'debug':
        module.env.append_value('CXXFLAGS', '-O1')
    module.source = [
        'helper/analytic-predictor-helper.cc',
        'helper/cycle-link-helper.cc',
        'helper/probe/assessment.cc',
        'helper/probe/capture-forecast.cc',
        'helper/probe/cycle-probe.cc',
        'helper/probe/device-watch.cc',
        'helper/probe/disc-probe.cc',
        'helper/probe/energy-meter.cc',
        'helper/probe/forecast.cc',
        'helper/probe/gate-meter.cc',
        'helper/probe/jitter-meter.cc',
        'helper/probe/jitter-probe.cc',
        'helper/probe/link-meter.cc',
        'helper/probe/measurement.cc',
        'helper/probe/method.cc',
        'helper/probe/polling-probe.cc',
        'helper/probe/probe-set.cc',
        'helper/probe/probe-table.cc',
        'helper/probe/probe.cc',
        'helper/probe/pseudowire-probe.cc',
        'helper/probe/queue-meter.cc',
        'helper/probe/settling.cc',
        'helper/probe/shadow-queue.cc',
        'helper/probe/sleep-meter.cc',
        'helper/probe/sleep-probe.cc',
        'helper/probe/subject-watch.cc',
        'helper/probe/tail-table.cc',
        'helper/probe/trace-replay.cc',
        'helper/probe/traffic-survey.cc',
        'helper/probe/variance-reduction.cc',
        'helper/probe/verdict.cc',
        'helper/report/csv-writer.cc',
        'helper/report/html-writer.cc',
        'helper/report/json-writer.cc',
        'helper/report/plots.cc',
        'helper/report/stored-run.cc',
        'helper/report/text-writer.cc',
        'helper/report/vacation-report.cc',
        'helper/root-disc-helper.cc',
        'helper/single-link-helper.cc',
        'helper/study/atomic-file.cc',
        'helper/study/capture-check.cc',
        'helper/study/child-process.cc',
        'helper/study/distribution-merge.cc',
        'helper/study/flag-set.cc',
        'helper/study/jitter-flags.cc',
        'helper/study/mpi-world.cc',
        'helper/study/override-check.cc',
        'helper/study/polling-flags.cc',
        'helper/study/progress-line.cc',
        'helper/study/replication-merge.cc',
        'helper/study/results-folder.cc',
        'helper/study/run-monitor.cc',
        'helper/study/sleep-flags.cc',
        'helper/study/study-helper.cc',
        'helper/study/study-plan.cc',
        'helper/study/study-run.cc',
        'helper/tdm-pseudowire-helper.cc',
        'helper/wimax/wimax-cell-helper.cc',
        'helper/wimax/wimax-gated-probe.cc',
        'helper/wimax/wimax-probe.cc',
        'helper/wimax/wimax-sleep-probe.cc',
        'helper/wimax/wimax-study-cell.cc',
        'model/analysis/arrival-trace.cc',
        'model/analysis/count-law.cc',
        'model/analysis/cycle-bound.cc',
        'model/analysis/cycle-design.cc',
        'model/analysis/cycle-model.cc',
        'model/analysis/cycle-opening.cc',
        'model/analysis/cycle-queue.cc',
        'model/analysis/cycle-recursion.cc',
        'model/analysis/cycle-trace-fit.cc',
        'model/analysis/cycle-window-walk.cc',
        'model/analysis/dbmap-moments.cc',
        'model/analysis/design-search.cc',
        'model/analysis/duration-law.cc',
        'model/analysis/frame-sleep-model.cc',
        'model/analysis/gated-queue-solver.cc',
        'model/analysis/jitter-design.cc',
        'model/analysis/jitter-gap-law.cc',
        'model/analysis/jitter-model.cc',
        'model/analysis/jitter-recursion.cc',
        'model/analysis/laplace-inversion.cc',
        'model/analysis/light-traffic.cc',
        'model/analysis/markov-chain.cc',
        'model/analysis/memory-sketch.cc',
        'model/analysis/own-draws.cc',
        'model/analysis/polling-bound.cc',
        'model/analysis/polling-design.cc',
        'model/analysis/polling-model.cc',
        'model/analysis/polling-recursion.cc',
        'model/analysis/reservation-process.cc',
        'model/analysis/root-search.cc',
        'model/analysis/run-length.cc',
        'model/analysis/sleep-bound.cc',
        'model/analysis/sleep-design.cc',
        'model/analysis/sleep-model.cc',
        'model/analysis/sleep-recursion.cc',
        'model/analysis/sleep-trace-fit.cc',
        'model/analysis/slotted-sleep-model.cc',
        'model/energy/sleep-energy-model.cc',
        'model/energy/sleep-radio.cc',
        'model/gated-polling-state.cc',
        'model/live-attribute.cc',
        'model/policy/cycle-schedule.cc',
        'model/policy/dbmap.cc',
        'model/policy/gated-limits.cc',
        'model/policy/long-silence.cc',
        'model/policy/phase-chain.cc',
        'model/policy/playout-intervals.cc',
        'model/policy/radio-state.cc',
        'model/policy/sleep-windows.cc',
        'model/queue-disc/cycle-queue-disc.cc',
        'model/queue-disc/disc-placement.cc',
        'model/queue-disc/dscp-class-filter.cc',
        'model/queue-disc/gated-polling-queue-disc.cc',
        'model/queue-disc/jitter-buffer-queue-disc.cc',
        'model/queue-disc/paced-link.cc',
        'model/queue-disc/sleep-queue-disc.cc',
        'model/queue-disc/tag-class-filter.cc',
        'model/queue-disc/timed-server-queue-disc.cc',
        'model/setting-text.cc',
        'model/statistics/arrival-statistics.cc',
        'model/statistics/controlled-mean.cc',
        'model/statistics/distribution-estimator.cc',
        'model/statistics/estimate.cc',
        'model/statistics/log-histogram.cc',
        'model/statistics/mean-estimator.cc',
        'model/statistics/variance-estimator.cc',
        'model/traffic-class-tag.cc',
        'model/traffic/byte-stream.cc',
        'model/traffic/capture-filter.cc',
        'model/traffic/capture-reader.cc',
        'model/traffic/capture-replay-source.cc',
        'model/traffic/dbmap-source.cc',
        'model/traffic/decompression.cc',
        'model/traffic/frame-store.cc',
        'model/traffic/link-layer.cc',
        'model/traffic/open-file.cc',
        'model/traffic/pcap-records.cc',
        'model/traffic/pcapng-records.cc',
        'model/traffic/poisson-source.cc',
        'model/traffic/reservation-source.cc',
        'model/traffic/satop-header.cc',
        'model/traffic/table-cells.cc',
        'model/traffic/table-fields.cc',
        'model/traffic/table-header.cc',
        'model/traffic/table-layout.cc',
        'model/traffic/table-reader.cc',
        'model/traffic/table-values.cc',
        'model/traffic/tdm-sink.cc',
        'model/traffic/tdm-source.cc',
        'model/traffic/text-lines.cc',
        'model/traffic/trace-file.cc',
        'model/traffic/trace-input.cc',
        'model/traffic/udp-frame-source.cc',
        'model/wimax/bs-sleep-manager.cc',
        'model/wimax/cell-uplink-scheduler.cc',
        'model/wimax/gated-uplink-scheduler.cc',
        'model/wimax/ss-sleep-manager.cc',
        'model/wimax/wimax-cell-core.cc',
        'model/wimax/wimax-cell-phy.cc',
        'model/wimax/wimax-cell-station.cc',
        'model/wimax/wimax-cell.cc',
        'model/wimax/wimax-downlink-scheduler.cc',
        'model/wimax/wimax-flow.cc',
        'model/wimax/wimax-frame-layout.cc',
        'model/wimax/wimax-routing.cc',
        'model/wimax/wimax-sleep-class.cc',
        'model/wimax/wimax-sleep-headers.cc',
        'model/wimax/wimax-sleep-manager.cc',
        'model/wimax/wimax-station-entry.cc',
        ]

    module_test = bld.create_ns3_module_test_library(NAME)
    module_test.use.append('VACATION')
    module_test.source = [
        'test/bound-test-suite.cc',
        'test/campaign-tally.cc',
        'test/campaign.cc',
        'test/capture-writer.cc',
        'test/cycle-disc-test-suite.cc',
        'test/cycle-model-test-suite.cc',
        'test/design-test-suite.cc',
        'test/jitter-test-suite.cc',
        'test/link-rig.cc',
        'test/live-test-suite.cc',
        'test/model-range-test-suite.cc',
        'test/polling-test-suite.cc',
        'test/predictor-test-suite.cc',
        'test/pseudowire-test-suite.cc',
        'test/replay-test-suite.cc',
        'test/sleep-disc-test-suite.cc',
        'test/sleep-model-test-suite.cc',
        'test/statistics-test-suite.cc',
        'test/trace-basis-test-suite.cc',
        'test/trace-capture-test-suite.cc',
        'test/trace-table-test-suite.cc',
        'test/vacation-test.cc',
        'test/verdict-test-suite.cc',
        'test/wimax-cell-test-suite.cc',
        'test/wimax-gated-test-suite.cc',
        'test/wimax-rig.cc',
        'test/wimax-sleep-test-suite.cc',
        ]

    headers = bld(features='ns3header')
    headers.module = NAME
    headers.source = [
        'helper/analytic-predictor-helper.h',
        'helper/cycle-link-helper.h',
        'helper/jitter-buffer-helper.h',
        'helper/polling-link-helper.h',
        'helper/report/vacation-report.h',
        'helper/root-disc-helper.h',
        'helper/single-link-helper.h',
        'helper/sleep-link-helper.h',
        'helper/study/jitter-flags.h',
        'helper/study/polling-flags.h',
        'helper/study/sleep-flags.h',
        'helper/study/study-helper.h',
        'helper/study/study-run.h',
        'helper/tdm-pseudowire-helper.h',
        'helper/wimax/wimax-cell-helper.h',
        'helper/wimax/wimax-study-cell.h',
        'model/analysis/arrival-trace.h',
        'model/analysis/cycle-design.h',
        'model/analysis/cycle-model.h',
        'model/analysis/cycle-queue.h',
        'model/analysis/design-search.h',
        'model/analysis/duration-law.h',
        'model/analysis/jitter-design.h',
        'model/analysis/jitter-model.h',
        'model/analysis/model-limit.h',
        'model/analysis/polling-design.h',
        'model/analysis/polling-model.h',
        'model/analysis/sleep-design.h',
        'model/analysis/sleep-model.h',
        'model/analysis/slotted-sleep-model.h',
        'model/energy/sleep-energy-model.h',
        'model/energy/sleep-radio.h',
        'model/gated-polling-state.h',
        'model/policy/cycle-schedule.h',
        'model/policy/dbmap.h',
        'model/policy/gated-limits.h',
        'model/policy/phase-chain.h',
        'model/policy/playout-intervals.h',
        'model/policy/radio-state.h',
        'model/policy/sleep-windows.h',
        'model/queue-disc/cycle-queue-disc.h',
        'model/queue-disc/dscp-class-filter.h',
        'model/queue-disc/gated-polling-queue-disc.h',
        'model/queue-disc/jitter-buffer-queue-disc.h',
        'model/queue-disc/sleep-queue-disc.h',
        'model/queue-disc/tag-class-filter.h',
        'model/queue-disc/timed-server-queue-disc.h',
        'model/setting-text.h',
        'model/traffic-class-tag.h',
        'model/traffic/capture-replay-source.h',
        'model/traffic/dbmap-source.h',
        'model/traffic/poisson-source.h',
        'model/traffic/reservation-source.h',
        'model/traffic/satop-header.h',
        'model/traffic/tdm-sink.h',
        'model/traffic/tdm-source.h',
        'model/traffic/udp-frame-source.h',
        'model/vacation-queues-compat.h',
        'model/wimax/bs-sleep-manager.h',
        'model/wimax/cell-uplink-scheduler.h',
        'model/wimax/gated-uplink-scheduler.h',
        'model/wimax/ss-sleep-manager.h',
        'model/wimax/wimax-cell.h',
        'model/wimax/wimax-frame-layout.h',
        'model/wimax/wimax-sleep-class.h',
        'model/wimax/wimax-sleep-headers.h',
        'model/wimax/wimax-sleep-manager.h',
        ]

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse('examples')
