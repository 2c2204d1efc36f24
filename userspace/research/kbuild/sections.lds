/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For "ld -r": gathers the code and the lists of places to patch in it, for
 * kernel/boot.c, and drops what only a real kernel reads.
 */
SECTIONS
{
	.text : {
		kernel_text = .;
		*(.text .text.* .noinstr.text .altinstr_aux .altinstr_replacement)
		kernel_text_end = .;
	}
	.return_sites : {
		return_sites = .;
		*(.return_sites)
		return_sites_end = .;
	}
	.retpoline_sites : {
		retpoline_sites = .;
		*(.retpoline_sites)
		retpoline_sites_end = .;
	}
	__mcount_loc : {
		fentry_sites = .;
		*(__mcount_loc)
		fentry_sites_end = .;
	}
	.altinstructions : {
		__alt_instructions = .;
		*(.altinstructions)
		__alt_instructions_end = .;
	}
	/DISCARD/ : {
		*(.discard.* .export_symbol .modinfo .orc_* .call_sites .ibt_endbr_seal)
		*(__patchable_function_entries .note.gnu.*)
	}
}
