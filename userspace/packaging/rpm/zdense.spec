# SPDX-License-Identifier: GPL-2.0-only
# "make rpm" makes the archive, and builds from this.

%bcond_without bzip2

# The static library is to hold machine code, which any compiler can link.
%global _lto_cflags %{nil}

%global make_variables PREFIX=%{_prefix} LIBDIR=%{_libdir} SBINDIR=%{_sbindir} PEERS='lz4 lzo zlib zstd %{?with_bzip2:bzip2}'

Name:           zdense
Version:        3.0.0
Release:        1%{?dist}
Summary:        Dense compression for zram and zswap
License:        GPL-2.0-only AND GPL-2.0-only WITH Linux-syscall-note
Source0:        %{name}-%{version}.tar.gz

BuildRequires:  gcc
BuildRequires:  make
BuildRequires:  pkgconfig(liblz4)
BuildRequires:  pkgconfig(libzstd)
BuildRequires:  pkgconfig(lzo2)
BuildRequires:  pkgconfig(zlib)
%if %{with bzip2}
BuildRequires:  pkgconfig(bzip2)
%endif

Provides:       %{name}-devel = %{version}-%{release}
Provides:       %{name}-static = %{version}-%{release}
Suggests:       %{name}-dkms

%description
zdense compresses pages of memory for swap on zram and zswap.

This package holds the zdense command, which estimates how much RAM each
algorithm would need, turns compressed swap on, and compresses files. It also
holds the shared and the static library, their header and example
configuration.

# Fedora's dkms brings the compiler, and the headers of each installed kernel.
%package dkms
Summary:        Kernel modules for dense compression in zram and zswap
BuildArch:      noarch
Requires:       bzip2 diffutils dkms >= 3.0.10 kmod openssl patch tar xz
Requires(preun): dkms
Recommends:     %{name} = %{version}-%{release}

%description dkms
zdense compresses pages of memory for swap on zram and zswap.

This package builds the modules for each kernel that has its headers installed,
which is all that zswap and the swap device zramdense need. It also rebuilds the
kernel's zram driver with zdense added, if the kernel's source is in /usr/src.
It does not change your swap.

%prep
%setup -q

%build
%set_build_flags
%make_build userspace %{make_variables}

%install
for part in tool modules; do
	make install %{make_variables} PART=$part DESTDIR="$PWD/$part.root"
	rm -rf $part.root%{_datadir}/libalpm
	# Own the directories that are zdense's alone. Man pages get a suffix later.
	(cd $part.root && find . -type d -path '*zdense*' -printf '%%%%dir /%%P\n' \
		-o -path '*/man/*' ! -type d -printf '/%%P*\n' -o ! -type d -printf '/%%P\n') >$part.files
	mkdir -p %{buildroot}
	cp -a $part.root/. %{buildroot}
done
cp -r Documentation README.md %{buildroot}%{_datadir}/doc/zdense

%posttrans
# This changes only files. A set-up that it could not migrate goes on working.
%{_bindir}/zdense enable --migrate --quiet || :

%preun dkms
# An upgrade runs this while the old source, which DKMS needs to remove the old
# modules, is still there. The new ones come at the very end. No scriptlet
# touches a unit, or swap.
%{_sbindir}/zdense-modules remove || :

%posttrans dkms
%{_sbindir}/zdense-modules add && %{_sbindir}/zdense-modules refresh || :

%transfiletriggerin dkms -- /usr/src /lib/modules /usr/lib/modules
# A kernel's headers or source may come later than the kernel, or than zdense.
%{_prefix}/lib/zdense/kernel-hook

%files -f tool.files
%license COPYING
%{_datadir}/doc/zdense/Documentation
%{_datadir}/doc/zdense/README.md

%files dkms -f modules.files
%license COPYING

%changelog
* Sat Jan 02 2027 The zdense developers <zdense@example.org> - 3.0.0-1
- Add the swap device zramdense. debian/changelog in the source has the upgrade steps.

* Sun Dec 20 2026 The zdense developers <zdense@example.org> - 2.0.0-1
- First release as an RPM.
