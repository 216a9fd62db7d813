# -*- Mode: python; py-indent-offset: 4; indent-tabs-mode: nil; coding: utf-8; -*-
# The build inside ns-3.35. It reads the version and the lists of the CMake build.

import os
import re

NAME = 'vacation-queues'


def read_list(context, name, file='cmake/sources.cmake'):
    """Return the words that a CMake file sets or appends to a variable."""
    text = context.path.find_node(file).read()
    return ' '.join(re.findall(r'(?:set\(|list\(APPEND )%s\s([^)]*)' % name, text)).split()


def join_sources(bld, prefix, sources):
    """Return the units that compile the sources, by the rule of cmake/units.cmake."""
    size = int(read_list(bld, 'vacation_unit_size')[0])
    units = []
    for folder in sorted({os.path.dirname(source) for source in sources}):
        members = [source for source in sources if os.path.dirname(source) == folder]
        parts = (len(members) + size - 1) // size
        for part in range(parts):
            text = '#include "cmake/unit-prologue.h"\n'
            for source in members[part * len(members) // parts:(part + 1) * len(members) // parts]:
                name = re.sub(r'\W', '_', os.path.basename(source))
                text += ('#define g_log g_log_%s\n#define g_suite g_suite_%s\n#include "%s"\n'
                         '#undef g_log\n#undef g_suite\n' % (name, name, source))
            unit = bld.path.find_or_declare('%s-%s-%d.cc' % (prefix, folder.replace('/', '-'), part))
            if not unit.exists() or unit.read() != text:
                unit.write(text)
            units.append(unit)
    return units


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
    # As a compiler flag, this would hide the private headers from waf, and leave objects stale.
    conf.env.append_value('INCLUDES_VACATION', conf.path.abspath())
    version = read_list(conf, 'vacation_version', 'CMakeLists.txt')[0]
    defines = ['VACATION_VERSION="%s"' % version,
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
    module = bld.create_ns3_module(NAME, read_list(bld, 'vacation_ns3_modules'))
    module.use.append('VACATION')
    # Unoptimized, Eigen is a hundred times slower.
    if bld.env.BUILD_PROFILE == 'debug':
        module.env.append_value('CXXFLAGS', '-O1')
    module.source = join_sources(bld, 'library', read_list(bld, 'vacation_sources'))

    module_test = bld.create_ns3_module_test_library(NAME)
    module_test.use.append('VACATION')
    module_test.source = join_sources(bld, 'tests', read_list(bld, 'vacation_tests'))

    headers = bld(features='ns3header')
    headers.module = NAME
    headers.source = read_list(bld, 'vacation_headers')

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse('examples')
