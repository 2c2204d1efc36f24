// SPDX-License-Identifier: GPL-2.0-only
/* The commands and paths that differ between distributions. */
#include <zdense_shim.h>

#include "../common/system.h"
#include "availability.h"

#define FROM_SOURCE "run 'sudo make install install-modules' in the source"
#define DKMS_CERTIFICATE "/var/lib/dkms/mok.pub"
#define UBUNTU_CERTIFICATE "/var/lib/shim-signed/mok/MOK.der"

/* Return: the value of a line NAME=VALUE, without its quotes, or NULL. */
static const char *variable(const char *path, const char *name)
{
	char *value =
		line_after(system_read("%s", path), system_string("%s=", name));

	if (!value)
		return NULL;
	value += strspn(value, "\"'");
	return strsep(&value, "\"'\r");
}

/* Is it this distribution, or derived from it? One that does not say is Debian. */
static bool is_like(const char *id)
{
	const char *path = system_has("/etc/os-release") ?
				   "/etc/os-release" :
				   "/usr/lib/os-release";

	return has_word(variable(path, "ID") ?: "debian", id) ||
	       has_word(variable(path, "ID_LIKE") ?: "", id);
}

static bool has_apt(void)
{
	return is_like("debian") || is_like("ubuntu");
}

static bool has_dnf(void)
{
	return is_like("fedora") || is_like("rhel");
}

/* The package's name is @format, with @part in it. */
static const char *package_step(const char *format, const char *part)
{
	const char *command = "install the package";

	if (has_apt())
		command = "sudo apt install";
	else if (has_dnf())
		command = "sudo dnf install";
	else if (is_like("arch"))
		command = "sudo pacman -S";
	else if (is_like("suse"))
		command = "sudo zypper install";
	else if (is_like("alpine"))
		command = "sudo apk add";
	return system_string("%s %s", command, system_string(format, part));
}

const char *install_zdense_step(void)
{
	return has_apt() ? "install the zdense-dkms package, or " FROM_SOURCE :
			   FROM_SOURCE;
}

/* Return: the branch and board of an Armbian kernel, as "-current-sunxi", or NULL. */
static const char *armbian_flavour(const struct kernel *kernel)
{
	const char *release = kernel->release;

	return strstr(release, "-current-")	   ?:
		       strstr(release, "-edge-")   ?:
		       strstr(release, "-legacy-") ?:
						     strstr(release, "-vendor-");
}

static bool is_wsl(const struct kernel *kernel)
{
	return strstr(kernel->release, "-microsoft");
}

/* The archive's linux-source is not the source of these. */
static bool is_vendor_kernel(const struct kernel *kernel)
{
	return is_wsl(kernel) || armbian_flavour(kernel) ||
	       strstr(kernel->release, "-pve") ||
	       strstr(kernel->release, "+rpt") || is_like("pop");
}

const char *install_headers_step(const struct kernel *kernel)
{
	const char *flavour = strrchr(kernel->release, '-') ?: "";
	const char *base = system_read("%s/pkgbase", kernel->modules);

	if (is_wsl(kernel))
		return system_string(
			"no package has them; build WSL2's kernel from its source, and link %s/build to that",
			kernel->modules);
	if (strstr(kernel->release, "-pve"))
		return package_step("proxmox-headers-%s", kernel->release);
	if (armbian_flavour(kernel))
		return package_step("linux-headers%s", armbian_flavour(kernel));
	if (has_apt())
		return package_step("linux-headers-%s", kernel->release);
	if (has_dnf())
		return package_step("kernel-devel-%s", kernel->release);
	if (is_like("arch"))
		return package_step("%s-headers", *base ? base : "linux");
	if (is_like("suse"))
		return package_step("kernel%s-devel", flavour);
	if (is_like("alpine"))
		return package_step("linux%s-dev", flavour);
	return system_string("install the headers of Linux %s",
			     kernel->release);
}

/* The step ends so that a command can follow. */
const char *install_source_step(const struct kernel *kernel)
{
	const char *name = system_string("linux-source-%u.%u", kernel->major,
					 kernel->minor);
	int len = strspn(kernel->release, "0123456789.");

	/* kernel.org leaves out a third number that is 0. */
	if (len > 2 && !strncmp(kernel->release + len - 2, ".0", 2))
		len -= 2;
	if (has_apt() && !is_vendor_kernel(kernel))
		return package_step(is_like("ubuntu") ? "%s.0 &&" : "%s &&",
				    name);
	return system_string(
		"unpack this kernel's source as /usr/src/linux-%.*s, then:",
		len, kernel->release);
}

const char *install_zram_step(const struct kernel *kernel)
{
	if (is_like("ubuntu") && !is_vendor_kernel(kernel))
		return package_step("linux-modules-extra-%s", kernel->release);
	return "use a kernel with CONFIG_ZRAM, or install the package with its extra modules";
}

/* The step ends so that a command can follow. */
const char *rebuild_initramfs_step(void)
{
	if (system_has("/etc/initramfs-tools/modules"))
		return "sudo update-initramfs -u &&";
	if (system_has("/etc/mkinitcpio.conf"))
		return "sudo mkinitcpio -P &&";
	if (system_has("/etc/dracut.conf.d") || has_dnf() || is_like("suse"))
		return "sudo dracut -f &&";
	return has_apt() ? "sudo update-initramfs -u &&" :
			   "rebuild the initramfs, then:";
}

/* Return: the certificate of the key with which DKMS signs modules. */
const char *signing_certificate(void)
{
	const char *chosen =
		variable("/etc/dkms/framework.conf", "mok_certificate");
	char **path = system_glob("/etc/dkms/framework.conf.d/*.conf");

	for (; *path; path++)
		chosen = variable(*path, "mok_certificate") ?: chosen;
	if (chosen)
		return chosen;
	if (system_has(UBUNTU_CERTIFICATE) != system_has(DKMS_CERTIFICATE))
		return system_has(DKMS_CERTIFICATE) ? DKMS_CERTIFICATE :
						      UBUNTU_CERTIFICATE;
	return is_like("ubuntu") ? UBUNTU_CERTIFICATE : DKMS_CERTIFICATE;
}
